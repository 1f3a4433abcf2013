package live

import (
	"github.com/cabwatch/cabwatch/faultinject"
	"github.com/cabwatch/cabwatch/internal/run/bench"
)

// arrange begins or ends fault histories. Other commands are not its business.
func (h *host) arrange(command bench.Command) {
	switch c := command.(type) {
	case bench.Recur:
		h.schedule.Add(faultinject.Timed{Name: c.Fault, At: h.clock.Now(), Rhythm: c.Rhythm})
	case bench.Calm:
		h.schedule.Calm()
	}
}
