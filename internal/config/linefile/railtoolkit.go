package linefile

import "strings"

// readRunningPath reads a running path of schema 2022.04, 2022.05 or 2024.07. Its resistance serves as
// the gradient. Points of interest are places of measurement, not stops, and are not used.
func (r *reader) readRunningPath(top *node) {
	if v := top.get("schema_version"); v != nil && v.word() != "2022.04" && v.word() != "2022.05" && v.word() != "2024.07" {
		r.refuse(v.line, "the schema version is %s; this release reads 2022.04, 2022.05 and 2024.07", v.describe())
		return
	}
	paths := []*node{top.get("path")}
	if paths[0] == nil {
		paths = r.list(top.get("paths"), `"paths"`, 1)
	}
	if path := r.choosePath(paths); path != nil {
		r.readRows(r.list(r.need(path, "characteristic_sections"), `"characteristic_sections"`, 2))
	}
}

func (r *reader) choosePath(paths []*node) *node {
	var ids []string
	for _, path := range paths {
		id := path.get("id").word()
		if r.pathID == "" && len(paths) == 1 || r.pathID != "" && id == r.pathID {
			if id != "" {
				r.name = id
			}
			return path
		}
		if len(ids) < 10 {
			ids = append(ids, quote(id))
		}
	}
	if len(paths) > 0 {
		r.refuse(0, "choose a running path by adding #ID to the file's name; the IDs include %s", strings.Join(ids, ", "))
	}
	return nil
}

// pathRow is a row of characteristic sections. A value that is left out stays as it was.
type pathRow struct {
	line              int
	position          float64
	speed, resistance *node
}

func (r *reader) readRows(entries []*node) {
	var rows []pathRow
	for _, entry := range entries {
		if row, ok := r.pathRow(entry); ok {
			rows = append(rows, row)
		}
	}
	if len(rows) < 2 {
		return
	}
	if rows[0].speed == nil && len(rows) == len(entries) {
		r.refuse(rows[0].line, "the first row has no speed; add one")
	}
	end := rows[len(rows)-1]
	way := course{falling: end.position < rows[0].position}
	for _, row := range rows[:len(rows)-1] {
		at := r.follow(&way, row.line, row.position)
		if speed, ok := r.number(row.speed, "speed"); ok {
			r.addLimit(row.speed.line, at, speed)
		}
		if resistance, ok := r.number(row.resistance, "resistance"); ok {
			r.addGradient(row.resistance.line, at, resistance)
		}
	}
	r.setLength(end.line, r.follow(&way, end.line, end.position))
}

func (r *reader) pathRow(entry *node) (row pathRow, ok bool) {
	var position *node
	if entry.fields != nil {
		r.checkSpelling(entry, "position", "speed", "resistance")
		position, row.speed, row.resistance = r.need(entry, "position"), entry.get("speed"), entry.get("resistance")
	} else if values, ok := r.tuple(entry, "[position, speed, resistance]"); ok {
		position, row.speed, row.resistance = values[0], values[1], values[2]
	}
	row.line = entry.line
	row.position, ok = r.number(position, "position")
	return row, ok
}
