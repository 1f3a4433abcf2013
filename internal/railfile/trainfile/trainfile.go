// Package trainfile reads railtoolkit rolling stock, and has three trains of its own.
package trainfile

import (
	"cmp"
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"github.com/cabwatch/cabwatch/evc"
	"github.com/cabwatch/cabwatch/internal/railfile/remarks"
	"github.com/cabwatch/cabwatch/internal/railfile/tree"
	"github.com/cabwatch/cabwatch/internal/text/suggest"
	"github.com/cabwatch/cabwatch/internal/text/textfile"
)

const (
	maxBytes    = tree.MaxYAMLBytes
	maxVehicles = 1000 // in a formation
)

//go:embed *.yaml
var builtIn embed.FS

// Names lists the built-in trains.
func Names() []string { return []string{"regional", "high-speed", "freight"} }

// Stock is a train as its file gives it, and as the EVC takes it.
type Stock struct {
	Name                string
	Vehicles            int
	Length              evc.Metres
	EmptyMass, FullMass evc.Tonnes
	MaxSpeed            evc.KmH
	Effort              float64 // at a standstill, in kN

	Train evc.Train
	// Assumed says what Train has that the file does not.
	Assumed []string
}

// Read reads the built-in train of a name, or else a file. FILE#ID chooses one of several trains.
func Read(name string) (Stock, error) {
	if text, err := builtIn.ReadFile(strings.TrimPrefix(name, "long-") + ".yaml"); err == nil {
		return Parse(name, "", string(text))
	}
	file, id := tree.Split(name)
	text, err := textfile.Read(file, maxBytes)
	if errors.Is(err, fs.ErrNotExist) {
		err = fmt.Errorf("%w, or name a built-in train: %s", err, suggest.Join(Names()))
	}
	if err != nil {
		return Stock{}, err
	}
	return Parse(file, id, text)
}

// IsBuiltIn reports whether a name is that of a built-in train, and so of no file.
func IsBuiltIn(name string) bool { return slices.Contains(Names(), strings.TrimPrefix(name, "long-")) }

// Parse reads the train with an id, or the only one, from the text of the named file.
func Parse(file, id, text string) (Stock, error) {
	r := reader{&tree.Reader{List: remarks.New(file)}}
	var top *tree.Node
	if strings.HasPrefix(strings.TrimSpace(text), "{") || strings.EqualFold(filepath.Ext(file), ".json") {
		top = r.JSON(text)
	} else {
		top = r.YAML(text)
	}
	if r.Refused() {
		return Stock{}, r.Err()
	}
	name, formation := r.formation(top, id)
	if r.Refused() {
		return Stock{}, r.Err()
	}
	stock := r.couple(formation)
	stock.Name = remarks.Tidy(name)
	return stock, r.Err()
}

type reader struct{ *tree.Reader }

// formation gives the vehicles of the chosen train. In a file without trains, each vehicle is one.
func (r reader) formation(top *tree.Node, id string) (name string, formation []*vehicle) {
	if top.Get("vehicles") == nil {
		r.Refuse(0, `this is not railtoolkit rolling stock with its "vehicles"; if they are in another file, copy them into this one`)
		return "", nil
	}
	r.CheckSpelling(top, "schema", "schema_version", "trains", "vehicles")
	vehicles, byID := r.Items(top.Get("vehicles"), `"vehicles"`, 1), map[string]*tree.Node{}
	for _, v := range vehicles {
		if key := v.Get("id").Word(); byID[key] != nil && byID[key] != v {
			r.Refuse(v.Line, "there are two vehicles %s; give each its own id", remarks.Quote(key))
		}
		byID[v.Get("id").Word()] = v
	}
	trains := r.Optional(top, "trains")
	if len(trains) == 0 {
		if v := r.choose(vehicles, id); v != nil {
			return cmp.Or(v.Get("name").Word(), v.Get("id").Word()), []*vehicle{r.vehicle(v)}
		}
		return "", nil
	}
	train, known := r.choose(trains, id), map[string]*vehicle{}
	members := r.Items(r.Need(train, "formation"), `"formation"`, 1)
	if len(members) > maxVehicles {
		r.Refuse(train.Line, "the formation has more than the limit of %d vehicles", maxVehicles)
		return "", nil
	}
	for _, member := range members {
		key := member.Word()
		if byID[key] == nil {
			r.Refuse(member.Line, "there is no vehicle %s in the file; add it under \"vehicles\"", member.Describe())
		} else if known[key] == nil {
			known[key] = r.vehicle(byID[key])
		}
		formation = append(formation, known[key])
	}
	return cmp.Or(train.Get("name").Word(), train.Get("id").Word()), formation
}

func (r reader) choose(among []*tree.Node, id string) *tree.Node {
	var ids []string
	for _, n := range among {
		if id == "" && len(among) == 1 || id != "" && n.Get("id").Word() == id {
			return n
		}
		ids = append(ids, n.Get("id").Word())
	}
	if len(ids) > 0 {
		r.Refuse(0, "choose a train by adding #ID to the file's name; the IDs are %s", remarks.QuoteSome(ids))
	}
	return nil
}
