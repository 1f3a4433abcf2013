package linefile

import (
	"strings"

	"github.com/cabwatch/cabwatch/internal/railfile/draft"
	"github.com/cabwatch/cabwatch/internal/railfile/remarks"
	"github.com/cabwatch/cabwatch/internal/railfile/tree"
)

// readRunningPath reads a running path of schema 2022.04, 2022.05 or 2024.07. Its resistance serves as
// the gradient. Points of interest are places of measurement, not stops, and are not used.
func (r *reader) readRunningPath(top *tree.Node) {
	if v := top.Get("schema_version"); v != nil && v.Word() != "2022.04" && v.Word() != "2022.05" &&
		v.Word() != "2024.07" {
		r.Refuse(v.Line, "the schema version is %s; this release reads 2022.04, 2022.05 and 2024.07", v.Describe())
		return
	}
	paths := []*tree.Node{top.Get("path")}
	if paths[0] == nil {
		paths = r.tree.Items(top.Get("paths"), `"paths"`, 1)
	}
	if path := r.choosePath(paths); path != nil {
		r.readRows(r.tree.Items(r.tree.Need(path, "characteristic_sections"), `"characteristic_sections"`, 2))
	}
}

func (r *reader) choosePath(paths []*tree.Node) *tree.Node {
	var ids []string
	for _, path := range paths {
		id := path.Get("id").Word()
		if r.choices.Part == "" && len(paths) == 1 || r.choices.Part != "" && id == r.choices.Part {
			if id != "" {
				r.Name = id
			}
			r.PartUsed = true
			return path
		}
		if len(ids) < 10 {
			ids = append(ids, remarks.Quote(id))
		}
	}
	if len(paths) > 0 {
		r.Refuse(0, "choose a running path by adding #ID to the file's name; the IDs include %s",
			strings.Join(ids, ", "))
	}
	return nil
}

// pathRow is a row of characteristic sections. A value that is left out stays as it was.
type pathRow struct {
	line              int
	position          float64
	speed, resistance *tree.Node
}

func (r *reader) readRows(entries []*tree.Node) {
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
		r.Refuse(rows[0].line, "the first row has no speed; add one")
	}
	end := rows[len(rows)-1]
	way := draft.Course{Falling: end.position < rows[0].position}
	for _, row := range rows[:len(rows)-1] {
		at := r.Follow(&way, row.line, row.position)
		if speed, ok := r.tree.Number(row.speed, "speed"); ok {
			r.AddLimit(row.speed.Line, at, speed)
		}
		if resistance, ok := r.tree.Number(row.resistance, "resistance"); ok {
			r.AddGradient(row.resistance.Line, at, resistance)
		}
	}
	r.SetLength(end.line, r.Follow(&way, end.line, end.position))
}

func (r *reader) pathRow(entry *tree.Node) (row pathRow, ok bool) {
	var position *tree.Node
	if entry.IsMapping() {
		r.tree.CheckSpelling(entry, "position", "speed", "resistance")
		position, row.speed, row.resistance = r.tree.Need(entry, "position"), entry.Get("speed"),
			entry.Get("resistance")
	} else if values, ok := r.tree.Tuple(entry, "[position, speed, resistance]"); ok {
		position, row.speed, row.resistance = values[0], values[1], values[2]
	}
	row.line = entry.Line
	row.position, ok = r.tree.Number(position, "position")
	return row, ok
}
