package live

import (
	"context"
	"testing"
	"testing/synctest"
	"time"

	"github.com/cabwatch/cabwatch/faultinject"
	"github.com/cabwatch/cabwatch/internal/run/bench"
)

func TestThePositionIsReadOnlyWhileAFaultWaitsForIt(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		h := &host{schedule: faultinject.NewSchedule(1), planned: make(chan struct{}, 1)}
		ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
		defer cancel()
		began := time.Now()
		time.AfterFunc(time.Second, func() { h.arrange(bench.Recur{Fault: "hang", Position: 500}) })
		if !h.awaitLook(ctx) || time.Since(began) != time.Second+positionPeriod {
			t.Errorf("the first look came after %v; want one period after the fault was planned", time.Since(began))
		}
		h.schedule.Pass(0, 500)
		if h.awaitLook(ctx) {
			t.Error("the position was read although no fault waited for it")
		}
	})
}
