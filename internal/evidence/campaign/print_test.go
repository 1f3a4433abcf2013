package campaign

import (
	"strings"
	"testing"
)

func TestNoShareIsGivenOfNoDangerousFaults(t *testing.T) {
	var text strings.Builder
	(&Protection{Pairs: 5}).write(&text)
	if !strings.Contains(text.String(), "none was dangerous") || strings.Contains(text.String(), "at least") {
		t.Error(text.String())
	}
}
