package compat

import (
	"compress/gzip"
	"encoding/json"
	"os"
	"slices"
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/dmi"
	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/evc"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/dev/release"
)

const messagesFile = "messages.jsonl.gz"

// cycle is a line of testdata/recorder: two messages of the release, and what the release meant by them.
type cycle struct {
	At                      time.Duration
	OrderBytes, AnswerBytes []byte
	Order, Answer           json.RawMessage
}

func recordedCycles(t *testing.T, r release.Release) (cycles []cycle) {
	file, err := os.Open(recordOf(r, messagesFile))
	must(t, err)
	defer func() { _ = file.Close() }()
	text, err := gzip.NewReader(file)
	must(t, err)
	for lines := json.NewDecoder(text); lines.More(); {
		var c cycle
		must(t, lines.Decode(&c))
		cycles = append(cycles, c)
	}
	return cycles
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// read decodes a message, and checks each field that the release had.
func read[M comparable](t *testing.T, decode func(*M, []byte) error, bytes, meant []byte) (got M) {
	t.Helper()
	must(t, decode(&got, bytes))
	want := got
	must(t, json.Unmarshal(meant, &want))
	if got != want {
		t.Fatalf("%x reads as\n%+v, but meant\n%+v", bytes, got, want)
	}
	return got
}

func TestTheDMIShowsTheOrdersOfEachRelease(t *testing.T) {
	t.Parallel()
	release.Each(t, showOrders)
}

func showOrders(t *testing.T, r release.Release) {
	display := dmi.New(dmi.DefaultConfig(), func(at time.Duration, body event.Body) {
		if _, failed := body.(event.Error); failed {
			t.Fatalf("at %v: %+v", at, body)
		}
	})
	for n, c := range recordedCycles(t, r) {
		order := read(t, (*etcs.Order).Decode, c.OrderBytes, c.Order)
		message := dmi.Message{Serial: uint64(n + 1), Payload: c.OrderBytes, Expires: c.At + time.Second}
		var answer etcs.Answer
		must(t, answer.Decode(display.Step(dmi.Input{Now: c.At, Message: message}).Answer))
		if shows := answer.Status.Good() && answer.Status.Shown == order.Number; !shows && c.At > 2*time.Second {
			t.Fatalf("at %v, order %d is answered with %+v", c.At, order.Number, answer.Status)
		}
	}
}

func TestTheEVCTakesTheAnswersOfEachRelease(t *testing.T) {
	t.Parallel()
	release.Each(t, takeAnswers)
}

func takeAnswers(t *testing.T, r release.Release) {
	line, err := evc.NewLine("sample", []evc.Section{{To: 5000, Limit: 80}}, nil)
	must(t, err)
	config := evc.DefaultConfig()
	config.Cold, config.AckInterval = true, 0
	train, err := evc.New(config, line, 1, func(at time.Duration, body event.Body) {
		if brake, ok := body.(event.Brake); ok && slices.Contains([]event.BrakeCause{event.DMITimeout, event.DMISafe}, brake.Cause) {
			t.Errorf("at %v: %+v", at, brake)
		}
	})
	must(t, err)
	var answer etcs.Answer
	var order, recorded etcs.Order
	for _, c := range recordedCycles(t, r) {
		order = *train.Step(c.At, evc.Inputs{{Connected: true, Answer: &answer}})[evc.Main]
		answer = read(t, (*etcs.Answer).Decode, c.AnswerBytes, c.Answer)
		must(t, recorded.Decode(c.OrderBytes))
	}
	got, want := order.Info.Mission, recorded.Info.Mission
	if order.EntryTaken != recorded.EntryTaken || order.EntryTaken < 5 || got.Driver != want.Driver || got.RunningNumber != want.RunningNumber {
		t.Errorf("took %d entries of %d, which made\n%+v, not\n%+v", order.EntryTaken, recorded.EntryTaken, got, want)
	}
}
