package config

import (
	"path/filepath"

	"github.com/cabwatch/cabwatch/dmi/cab"
	"github.com/cabwatch/cabwatch/internal/config/tomlfile"
	"github.com/cabwatch/cabwatch/internal/railfile/trainfile"
)

// TrainSource says where the values of the train came from, if from a file or a built-in train.
type TrainSource struct {
	Name    string
	Assumed []string
}

// UseTrain replaces the train with a built-in one or that of a file. The default dial gives way to
// one that has room for its speed.
func (s *Settings) UseTrain(name string) error {
	stock, err := trainfile.Read(name)
	if err != nil {
		return err
	}
	s.EVC.Train, s.TrainSource = stock.Train, TrainSource{name, stock.Assumed}
	if s.DMI.Dial == DefaultSettings().DMI.Dial {
		for _, dial := range []cab.DialRange{cab.Dial250, cab.Dial400} {
			if int(stock.Train.MaxSpeed) > int(s.DMI.Dial) {
				s.DMI.Dial = dial
			}
		}
	}
	return nil
}

// trainFile is the key train.file. It is read before the others, which change what it gives. They
// then hold all of it, so it is written as empty, and what is written needs no other file.
func trainFile() Setting {
	return Setting{
		Key: "file",
		Meaning: "A built-in train (regional, high-speed or freight), or a file of rolling stock. " +
			"The other keys of [train] override its values, so leave out those that it should give.",
		Read:  func(*tomlfile.Table) func() { return nil },
		Spell: func() string { return `""` },
	}
}

func (s *Settings) readTrainFile(in *tomlfile.Table, dir string) {
	var name string
	if !tomlfile.Read(in, "file", &name, tomlfile.AsText) || name == "" {
		return
	}
	if !trainfile.IsBuiltIn(name) && !filepath.IsAbs(name) {
		name = filepath.Join(dir, name)
	}
	if err := s.UseTrain(name); err != nil {
		in.Refuse("file", "%v", err)
	}
	if in.Values["length_m"] != nil && in.Values["mass_t"] != nil && in.Values["power_kw"] != nil && in.Values["acceleration"] != nil {
		in.Refuse("file", "the keys beside it replace what the file gives; remove each that should come from the file")
	}
}
