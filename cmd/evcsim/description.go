package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"

	"github.com/cabwatch/cabwatch/evc"
	"github.com/cabwatch/cabwatch/internal/railfile/linefile"
	"github.com/cabwatch/cabwatch/internal/railfile/trainfile"
)

// lineDescription is the output of check --json.
type lineDescription struct {
	Format      int               `json:"format"`
	Name        string            `json:"name"`
	Length      evc.Metres        `json:"length_m"`
	MinLimit    evc.KmH           `json:"min_kmh"`
	MaxLimit    evc.KmH           `json:"max_kmh"`
	MinGradient evc.Permille      `json:"min_permille"`
	MaxGradient evc.Permille      `json:"max_permille"`
	StopCount   int               `json:"stops"`
	Stops       []stopDescription `json:"stop_list"`
	Sections    []struct{}        `json:"sections"` // stands in for sections, which writeJSON streams
	Warning     string            `json:"warning,omitempty"`

	ReadAs     string                 `json:"read_as"`
	Columns    []linefile.Column      `json:"columns,omitempty"`
	Network    *linefile.Listing      `json:"network,omitempty"`
	Conditions []conditionDescription `json:"conditions,omitempty"`
	Notes      []string               `json:"notes,omitempty"`
	Warnings   []string               `json:"warnings,omitempty"`
	Train      *trainDescription      `json:"train,omitempty"`

	sections []evc.Section
}

type stopDescription struct {
	At   evc.Metres `json:"position_m"`
	Name string     `json:"name"`
}

type sectionDescription struct {
	From     evc.Metres   `json:"from_m"`
	To       evc.Metres   `json:"to_m"`
	Limit    evc.KmH      `json:"speed_kmh"`
	Gradient evc.Permille `json:"gradient_permille"`
}

type conditionDescription struct {
	Kind   string     `json:"kind"`
	From   evc.Metres `json:"from_m"`
	To     evc.Metres `json:"to_m"`
	Limit  evc.KmH    `json:"speed_kmh,omitempty"`
	Manual bool       `json:"manual,omitempty"`
}

func describe(r linefile.Reading) lineDescription {
	line := r.Line
	d := lineDescription{
		Format: 1, Name: line.Name(), Length: line.Length(), StopCount: len(line.Stops()), Stops: []stopDescription{},
		MinLimit: evc.MaxLimit, MinGradient: evc.MaxGradient, MaxGradient: -evc.MaxGradient, sections: line.Sections(),
		ReadAs: r.Format, Columns: r.Columns, Network: r.Network, Notes: r.Notes, Warnings: r.Warnings,
	}
	for _, stop := range line.Stops() {
		d.Stops = append(d.Stops, stopDescription(stop))
	}
	for _, s := range d.sections {
		d.MinLimit, d.MaxLimit = min(d.MinLimit, s.Limit), max(d.MaxLimit, s.Limit)
		d.MinGradient, d.MaxGradient = min(d.MinGradient, s.Gradient), max(d.MaxGradient, s.Gradient)
	}
	for _, f := range line.Features() {
		d.Conditions = append(d.Conditions, conditionDescription{f.Kind.String(), f.From, f.To, f.Limit, f.Manual})
	}
	return d
}

func writeJSON[T any](w io.Writer, value T) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(value)
}

// writeJSON writes the sections one by one, since the encoder would hold all of them twice.
func (d lineDescription) writeJSON(w io.Writer) error {
	var frame bytes.Buffer
	if err := writeJSON(&frame, d); err != nil {
		return err
	}
	before, after, _ := bytes.Cut(frame.Bytes(), []byte("\n  \"sections\": null"))
	fmt.Fprintf(w, "%s\n  \"sections\": ", before)
	for i, s := range d.sections {
		text, err := json.MarshalIndent(sectionDescription(s), "    ", "  ")
		if err != nil {
			return err
		}
		fmt.Fprintf(w, "%c\n    %s", "[,"[min(i, 1)], text)
	}
	_, err := fmt.Fprintf(w, "\n  ]%s", after)
	return err
}

// trainDescription is the output of check --json for a train.
type trainDescription struct {
	Format    int        `json:"format"`
	ReadAs    string     `json:"read_as"`
	Name      string     `json:"name"`
	Vehicles  int        `json:"vehicles"`
	Length    evc.Metres `json:"length_m"`
	EmptyMass evc.Tonnes `json:"empty_t"`
	FullMass  evc.Tonnes `json:"full_t"`
	MaxSpeed  evc.KmH    `json:"max_kmh"`
	Effort    float64    `json:"effort_kn"`
	Assumed   []string   `json:"assumed"`
}

func describeTrain(s trainfile.Stock) trainDescription {
	return trainDescription{1, "railtoolkit rolling stock", s.Name, s.Vehicles, s.Length, s.EmptyMass, s.FullMass, s.MaxSpeed, s.Effort, s.Assumed}
}
