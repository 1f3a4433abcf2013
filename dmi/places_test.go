package dmi_test

import (
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/dmi"
)

func TestThePlacesCoverEveryWordAndNoOther(t *testing.T) {
	slow := dmi.DefaultConfig()
	slow.Sweep = time.Minute
	for _, config := range []dmi.Config{dmi.DefaultConfig(), slow} {
		ends, named := map[dmi.MemoryName]int{}, map[string]bool{}
		for _, p := range dmi.Places(config) {
			if int(p.First.Addr) > ends[p.Memory] {
				t.Errorf("the %s words before %s have no entry; add the new variable to places.go", p.Memory, p.Name)
			}
			if named[p.Name] || !p.Contains(p.Memory, p.Bit(p.Bits-1).Addr) {
				t.Errorf("%+v has the name of another place, or bits outside its words", p)
			}
			ends[p.Memory], named[p.Name] = max(ends[p.Memory], int(p.Region().End())), true
		}
		for _, memory := range dmi.Memories() {
			if words := memory.Of(dmi.New(config, nil).Board()).All().Words; ends[memory] != words {
				t.Errorf("the places of %s end at word %d of %d; add the new variable to places.go", memory, ends[memory], words)
			}
		}
	}
}
