package link_test

import (
	"bytes"
	"encoding/binary"
	"flag"
	"fmt"
	"os"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/cabwatch/cabwatch/dmi/checks"
	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/internal/dev/manual"
)

var update = flag.Bool("update", false, "write the dissector's layouts anew from docs/link.md")

// row is a row of the manual's tables of the messages.
type row struct {
	sizes, paths []string // with "[]" in a path that repeats
	count        string   // a number, or the path of the field that holds it
}

func readText(t *testing.T, path string) string {
	text, err := os.ReadFile(path)
	check(t, err)
	return strings.ReplaceAll(string(text), "\r", "")
}

func documented(t *testing.T, message string, version int) (rows []row) {
	_, table, _ := strings.Cut(readText(t, page), fmt.Sprintf("<!-- %s %d -->\n", message, version))
	table, _, _ = strings.Cut(table, "\n\n")
	for _, line := range strings.Split(table, "\n")[2:] {
		cells := strings.Split(line, "|")
		rows = append(rows, parseRow(strings.Split(strings.TrimSpace(cells[1]), ", "), strings.Fields(strings.ReplaceAll(cells[2], "`", ""))))
	}
	return rows
}

// parseRow takes each name after the first for a sibling of that one.
func parseRow(sizes, names []string) row {
	r := row{sizes: sizes, count: "1"}
	parent := func(path string) string { return path[:strings.LastIndex(path, ".")+1] }
	if list, rest, repeats := strings.Cut(names[0], "["); repeats {
		r.count, rest, _ = strings.Cut(rest, "]")
		if _, err := strconv.Atoi(r.count); err != nil {
			r.count = parent(list) + r.count
		}
		names[0] = list + "[]" + rest
	}
	r.paths = names[:1:1]
	for _, name := range names[1:] {
		r.paths = append(r.paths, parent(names[0])+name)
	}
	return r
}

// fieldOf follows a path, in which an Order's Info may be left out.
func fieldOf(v reflect.Value, path string, index int) reflect.Value {
	for name := range strings.SplitSeq(path, ".") {
		name, repeats := strings.CutSuffix(name, "[]")
		if !v.FieldByName(name).IsValid() {
			v = v.FieldByName("Info")
		}
		if v = v.FieldByName(name); repeats {
			v = v.Index(index)
		}
	}
	return v
}

// encodedField is the bytes of one field, with its path and its value.
type encodedField struct {
	path  string
	value any
	bytes []byte
}

// encodeByTheManual knows nothing but the tables. It gives the fields of each row.
func encodeByTheManual(t *testing.T, message any, version int) [][]encodedField {
	v := reflect.ValueOf(message)
	name := v.Type().Name()
	lines := [][]encodedField{{{"the version", version, []byte{byte(version)}}, {"the type", name[:1], []byte{name[0]}}}}
	for part := 1; part <= version; part++ {
		for _, r := range documented(t, name, part) {
			count, err := strconv.Atoi(r.count)
			if err != nil {
				count = int(fieldOf(v, r.count, 0).Uint())
			}
			for index := range count {
				lines = append(lines, encodeRow(t, r, v, index))
			}
		}
	}
	return lines
}

func encodeRow(t *testing.T, r row, message reflect.Value, index int) (line []encodedField) {
	for i, path := range r.paths {
		field := encodedField{path: strings.ReplaceAll(path, "[]", ""), value: fieldOf(message, path, index).Interface()}
		value, size := field.value, strconv.Itoa(binary.Size(field.value))
		if text, ok := value.(etcs.Text); ok {
			field.bytes, value, size = []byte{byte(text.Len())}, text[:text.Len()], "text"
		}
		if size != r.sizes[i] {
			t.Errorf("the size of %s is %s, not %s", path, size, r.sizes[i])
		}
		field.bytes, _ = binary.Append(field.bytes, binary.BigEndian, value)
		line = append(line, field)
	}
	return line
}

func bytesOf(fields []encodedField) (all []byte) {
	for _, field := range fields {
		all = append(all, field.bytes...)
	}
	return all
}

// fill gives the fields values that differ, and each list two elements.
func fill(v reflect.Value, name string, next *int) {
	switch *next++; {
	case v.Kind() == reflect.Struct:
		for i := range v.NumField() {
			fill(v.Field(i), v.Type().Field(i).Name, next)
		}
	case v.Kind() == reflect.Array:
		for i := range v.Len() {
			fill(v.Index(i), "", next)
		}
	case v.Kind() == reflect.Bool:
		v.SetBool(*next%2 == 0)
	case strings.HasSuffix(name, "Count"):
		v.SetUint(2)
	default:
		v.Set(reflect.ValueOf(1 + *next%250).Convert(v.Type()))
	}
}

func TestTheManualsTablesAreTheCodecs(t *testing.T) {
	for first := range 2 { // Each flag gets both values.
		var order etcs.Order
		var answer etcs.Answer
		fill(reflect.ValueOf(&order).Elem(), "", new(first))
		fill(reflect.ValueOf(&answer).Elem(), "", new(first))
		for _, version := range []etcs.Version{etcs.Newest, etcs.Version1} {
			order.Restrict(version)
			answer.Restrict(version)
			for message, want := range map[any][]byte{order: order.AppendAs(nil, version), answer: answer.AppendAs(nil, version)} {
				if got := bytesOf(slices.Concat(encodeByTheManual(t, message, int(version))...)); !bytes.Equal(got, want) {
					t.Errorf("%T, version %d: the manual gives\n%x, the codec\n%x", message, version, got, want)
				}
			}
		}
	}
}

func TestAMessageThatIsCutShortIsExplainedWithTheManualsNames(t *testing.T) {
	var order etcs.Order
	var answer etcs.Answer
	fill(reflect.ValueOf(&order).Elem(), "", new(0))
	fill(reflect.ValueOf(&answer).Elem(), "", new(0))
	named := regexp.MustCompile(`it ends before (.+) is complete`)
	for message, explain := range map[any]func([]byte) string{order: etcs.ExplainOrder, answer: etcs.ExplainAnswer} {
		var sent []byte
		for _, field := range slices.Concat(encodeByTheManual(t, message, 2)...) {
			sent = append(sent, field.bytes...)
			explanation := explain(sent[:len(sent)-1])
			if name := named.FindStringSubmatch(explanation); name == nil || !strings.HasSuffix(field.path, name[1]) {
				t.Errorf("cut in %s: %s", field.path, explanation)
			}
		}
	}
}

// workedMessage lays a message out with a line for each row of the tables: its offset, its bytes, and
// its fields that are not zero. Rows that are all zero share a line.
func workedMessage(t *testing.T, message any, version int) string {
	text, offset, zeros := "", 0, 0
	endZeros := func() {
		if zeros > 0 {
			text += fmt.Sprintf("%3d  %d x 00\n", offset-zeros, zeros)
		}
		zeros = 0
	}
	for _, line := range encodeByTheManual(t, message, version) {
		size := len(bytesOf(line))
		if hex, values := describeRow(line); values == "" {
			zeros += size
		} else {
			endZeros()
			text += fmt.Sprintf("%3d  %-35s %s\n", offset, hex, values)
		}
		offset += size
	}
	endZeros()
	return fmt.Sprintf("```\n%s%3d  bytes in all\n```\n", text, offset)
}

func describeRow(line []encodedField) (hex, values string) {
	var groups, given []string
	for _, field := range line {
		groups = append(groups, fmt.Sprintf("%x", field.bytes))
		if id, is := field.value.(etcs.DriverID); is {
			field.value = string(bytes.TrimRight(id[:], "\x00"))
		}
		if !reflect.ValueOf(field.value).IsZero() {
			given = append(given, fmt.Sprintf("%s %v", strings.TrimPrefix(field.path, "the "), field.value))
		}
	}
	return strings.Join(groups, " "), strings.Join(given, ", ")
}

func TestTheManualsWorkedMessagesAreWhatTheCodecWrites(t *testing.T) {
	cruising := etcs.Order{Number: 7, InCharge: true, Info: etcs.CyclicInfo{
		Clock: 8 * 3600, Mode: etcs.FS, Monitoring: etcs.CSM, Speed: 870, Permitted: 1000, Intervention: 1050,
		Planning: etcs.Planning{Ceiling: 1000, Authority: 4000},
		Mission: etcs.Mission{
			Valid: 0b11110, Driver: etcs.DriverID{'1'}, Level: etcs.Level2, RunningNumber: 1,
			Train: etcs.TrainData{Length: 150, Brakes: 135, MaxSpeed: 1600},
		},
	}}
	braking := cruising
	braking.Number, braking.Request = 8, etcs.AckRequest{ID: 1, Kind: etcs.AckText, Text: etcs.NewText("Slow")}
	info := &braking.Info
	info.Monitoring, info.Status, info.Permitted, info.Target, info.TargetDistance = etcs.TSM, etcs.IndS, 950, 600, 520
	info.Planning.SetSpeedChanges([]etcs.SpeedChange{{Distance: 520, Speed: 600}})
	info.Planning.SetGradients([]etcs.Gradient{{End: 4000, Slope: -5}})
	info.Indicators.Radio, info.Indicators.Signs[0] = etcs.RadioUp, etcs.Sign{Condition: etcs.NeutralSection}
	check(t, checks.Plausible(&cruising))
	check(t, checks.Plausible(&braking))
	answer := etcs.Answer{Status: etcs.DmiStatus{Mode: etcs.DMINormal, Live: true, Shown: 7}}
	manual.Check(t, page, "order of version 1", workedMessage(t, cruising, 1))
	manual.Check(t, page, "answer of version 1", workedMessage(t, answer, 1))
	answer.Status.Shown, answer.Reply.ID = 8, 1
	manual.Check(t, page, "order of version 2", workedMessage(t, braking, 2))
	manual.Check(t, page, "answer of version 2", workedMessage(t, answer, 2))
}

func TestTheManualGivesTheLengthsOfTheMessages(t *testing.T) {
	order := func(v etcs.Version) int { return len(new(etcs.Order).AppendAs(nil, v)) }
	manual.Check(t, page, "lengths", fmt.Sprintf(
		"| Message | Version 1 | Version 2 |\n|---|---|---|\n"+
			"| Order, without texts or list elements | %d bytes | %d bytes |\n"+
			"| Order, at its longest | %d bytes | %d bytes |\n| Answer | %d bytes | %d bytes |\n",
		order(1), order(2), etcs.MaxOrderBytes, etcs.MaxOrderBytesV2, etcs.MaxAnswerBytes, etcs.MaxAnswerBytesV2))
}

func TestTheDissectorHasTheManualsLayouts(t *testing.T) {
	want := "-- Generated from docs/link.md by: go test ./link -run Dissector -update\nlocal layouts = {\n"
	for _, message := range []any{etcs.Order{}, etcs.Answer{}} {
		v := reflect.ValueOf(message)
		want += "  " + v.Type().Name() + " = {\n"
		for version := 1; version <= int(etcs.Newest); version++ {
			for _, r := range documented(t, v.Type().Name(), version) {
				want += fmt.Sprintf("    { since = %d, count = %q, %s },\n", version, luaName(r.count), luaFields(r, v))
			}
		}
		want += "  },\n"
	}
	script := readText(t, "pvs.lua")
	fresh := regexp.MustCompile(`(?s)-- Generated from.*?\n}\n`).ReplaceAllLiteralString(script, want+"}\n")
	if *update {
		check(t, os.WriteFile("pvs.lua", []byte(fresh), 0o644))
	} else if fresh != script || !strings.Contains(script, want) {
		t.Error("pvs.lua is out of date; run: go test ./link -run Dissector -update")
	}
}

func luaName(path string) string {
	words := regexp.MustCompile(`([a-z])([A-Z])|([A-Z])([A-Z][a-z]{2})`).ReplaceAllString(path, "${1}${3}_${2}${4}")
	return strings.ToLower(strings.ReplaceAll(words, "[]", ""))
}

func luaFields(r row, message reflect.Value) string {
	var fields []string
	for i, path := range r.paths {
		fields = append(fields, fmt.Sprintf("{ %q, %s }", luaName(path), luaKind(fieldOf(message, path, 0), r.sizes[i])))
	}
	return strings.Join(fields, ", ")
}

// luaKind gives a field's kind and size, and the names of its values if it has some.
func luaKind(v reflect.Value, size string) string {
	switch _, named := v.Interface().(fmt.Stringer); {
	case size == "text":
		return `"text"`
	case v.Type() == reflect.TypeFor[etcs.Speed]():
		return `"speed", 2`
	case v.Kind() == reflect.Array:
		return `"stringz", ` + size
	case v.Kind() == reflect.Bool:
		return `"uint8", 1`
	case named && v.Type() != reflect.TypeFor[etcs.Phrase]():
		return `"uint8", 1, ` + strconv.Quote(valueNames(v.Type()))
	default:
		return fmt.Sprintf("%q, %s", v.Kind(), size)
	}
}

func valueNames(enum reflect.Type) string {
	var names []string
	for n := range 256 {
		names = append(names, fmt.Sprint(reflect.ValueOf(n).Convert(enum)))
	}
	return strings.TrimRight(strings.Join(names, "|"), "|?")
}
