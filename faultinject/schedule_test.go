package faultinject_test

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/cabwatch/cabwatch/faultinject"
)

func TestTimedFaultsAreReadOrExplained(t *testing.T) {
	for _, text := range []string{"hang@1.5s", "hang@1500ms", "hang@1.5", "hang @ 1.5s"} {
		if got, err := faultinject.ParseTimed(text); got != (faultinject.Timed{Name: "hang", At: 1500 * time.Millisecond}) || err != nil {
			t.Errorf("%q: %v, %v", text, got, err)
		}
	}
	for text, want := range map[string]string{
		"speedflip@1s": "speed-flip", "hang": "hang@4s", "hang@soon": "hang@4s", "hang@-1s": "hang@4s", "hang@NaN": "hang@4s",
	} {
		if _, err := faultinject.ParseTimed(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v", text, err)
		}
	}
}

func TestTheGoroutineInjectsOnScheduleAndOnHotkeys(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		start, hotkeys := time.Now(), make(chan string)
		ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
		defer cancel()
		time.AfterFunc(3*time.Second, func() { hotkeys <- "panic" })
		var got []string
		schedule := []faultinject.Timed{{Name: "hang", At: 5 * time.Second}, {Name: "cut-a", At: time.Second}, {Name: "delay", At: time.Hour}}
		faultinject.Run(ctx, func() time.Duration { return time.Since(start) }, schedule, hotkeys, func(name string) {
			got = append(got, fmt.Sprint(name, "@", time.Since(start)))
		})
		if !slices.Equal(got, []string{"cut-a@1s", "panic@3s", "hang@5s"}) {
			t.Error(got)
		}
	})
}
