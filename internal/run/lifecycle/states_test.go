package lifecycle

import (
	"testing"

	"github.com/looplab/fsm"

	"github.com/cabwatch/cabwatch/internal/dev/golden"
)

func TestTheManualDrawsTheDeclaredStates(t *testing.T) {
	// Every state leads to Ended, which the manual says in words.
	golden.CheckDiagram(t, "../../../docs/architecture.md", "lifecycle", string(NoCore), transitions[:len(transitions)-1])
}

func TestTheDeclarationsAreReadAsTheLibraryReadsThem(t *testing.T) {
	for _, state := range everyState {
		for _, declared := range transitions {
			library := fsm.NewFSM(string(state), transitions, nil)
			_ = library.Event(t.Context(), declared.Name) // An error leaves the state as it is.
			if got := state.next(trigger(declared.Name)); string(got) != library.Current() {
				t.Errorf("%q on %q leads to %q, and in the library to %q", state, declared.Name, got, library.Current())
			}
		}
	}
}
