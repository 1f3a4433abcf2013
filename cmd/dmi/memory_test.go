package main

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"github.com/cabwatch/cabwatch/faultinject"
)

func TestEveryPlaceThatIsListedCanBeInjected(t *testing.T) {
	_, printed := runDMI("memory", "--json")
	var list struct {
		Places []struct {
			Name, Memory      string
			Word, Words, Bits int
		}
	}
	if err := json.Unmarshal([]byte(printed), &list); err != nil || len(list.Places) == 0 {
		t.Fatal(printed, err)
	}
	_, table := runDMI("memory")
	for _, p := range list.Places {
		_, byName := faultinject.Lookup(fmt.Sprintf("flip:%s:%d", p.Name, p.Bits-1))
		_, byWord := faultinject.Lookup(fmt.Sprintf("stuck0:%s:%d:31", p.Memory, p.Word+p.Words-1))
		if byName != nil || byWord != nil || !strings.Contains(table, p.Name) {
			t.Errorf("%+v: %v, %v", p, byName, byWord)
		}
	}
}
