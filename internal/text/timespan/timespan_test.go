package timespan

import (
	"errors"
	"testing"
	"time"
)

func TestEveryUnitIsRead(t *testing.T) {
	for text, want := range map[string]time.Duration{
		"250ms": 250 * time.Millisecond, "1.5 s": 1500 * time.Millisecond, "3min": 3 * time.Minute, "8h": 8 * time.Hour,
		"2d": 48 * time.Hour, "10y": 87_600 * time.Hour, "1h 30min": 90 * time.Minute, "1min30s": 90 * time.Second,
		"0.1d": 144 * time.Minute, "1e3ms": time.Second, "010s": 10 * time.Second,
	} {
		if got, err := Parse(text); got != want || err != nil {
			t.Errorf("%q is %v, %v; want %v", text, got, err, want)
		}
	}
}

func TestWhatGoReadsMeansTheSame(t *testing.T) {
	for _, text := range []string{"0", "-0", "+5s", "-1.5h", ".5s", "5.s", "1h2m3.004s", "7ns", "3us", "3µs", "44.7s",
		"2562047h47m16.854775807s"} {
		want, _ := time.ParseDuration(text)
		if got, err := Parse(text); got != want || err != nil {
			t.Errorf("%q is %v, %v; want %v", text, got, err, want)
		}
	}
}

func TestWhatIsNoTimeIsRefused(t *testing.T) {
	for _, text := range []string{"", "5", "s", "-", "-+1s", "1,5s", "1s5", "1w", "1.2.3s", "NaNs", "1e9999s", "1s-1s"} {
		if _, err := Parse(text); !errors.Is(err, ErrSyntax) {
			t.Errorf("%q: %v", text, err)
		}
	}
	if _, err := Parse("293y"); !errors.Is(err, ErrTooLong) {
		t.Error(err)
	}
}

func TestLongTimesAreReadAndSpelledInSeconds(t *testing.T) {
	for _, text := range []string{"1000y", "3d", "200h", "2min", "90s", "0.4s", "0s"} {
		if seconds, err := Seconds(text); err != nil || Spell(seconds) != text {
			t.Errorf("%q comes back as %q, %v", text, Spell(seconds), err)
		}
	}
}
