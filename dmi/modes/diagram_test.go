package modes

import (
	"testing"

	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/internal/dev/golden"
)

func TestTheManualDrawsTheDeclaredModes(t *testing.T) {
	golden.CheckDiagram(t, "../../docs/safety.md", "modes", etcs.DMIStartup.String(), transitions)
}
