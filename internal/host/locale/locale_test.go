package locale

import (
	"slices"
	"testing"
)

func TestTheListOfMacOSIsReadInItsOrder(t *testing.T) {
	got := parseList("(\n    \"de-CH\",\n    en,\n    \"fr-CH\"\n)\n")
	if !slices.Equal(got, []string{"de-CH", "en", "fr-CH"}) {
		t.Errorf("got %q", got)
	}
}
