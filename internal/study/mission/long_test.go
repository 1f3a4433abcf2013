//go:build long

package mission

import (
	"testing"

	"github.com/cabwatch/cabwatch/internal/study/studytest"
)

// The real units need about 1 s to miss the DMI and 2.5 s for the driver, which the model does not
// count. With that added to its outage, the two must agree.
func TestTheRealUnitsMatchTheModel(t *testing.T) {
	const flags = "protocol=acyclic interval=30 switch-min=5 switch-max=5 samples=100 "
	want := figures(t, flags+"boot=23.5").Get("p_closed_form").Value()
	studytest.Near(t, figures(t, flags+"boot=20 bench=3000"), "p_bench", want, 0.03)
}
