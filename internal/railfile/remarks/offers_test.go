package remarks

import (
	"fmt"
	"testing"
)

// readToy stands for a reader. From "good" gives a line, "ask" asks again, and anything else is refused.
func readToy(c Choices) List {
	l := New("f")
	switch c.From {
	case "good":
	case "ask":
		l.Ask(0, offersFrom("bad", c.To), "again")
	default:
		l.Refuse(3, "%s fails", c.From)
	}
	return l
}

func offersFrom(names ...string) (offers []Offer) {
	for _, name := range names {
		offers = append(offers, Offer{When: "if " + name, Choices: Choices{File: "f", From: name}})
	}
	return offers
}

func TestOnlyOffersThatLeadToALineAreShown(t *testing.T) {
	askThen := func(next string) Offer {
		return Offer{When: "if " + next, Choices: Choices{File: "f", From: "ask", To: next}}
	}
	for _, c := range []struct {
		offers []Offer
		times  int
		want   string
	}{
		{offersFrom("bad", "good"), 9, "if good: evcsim check f --from good"},
		{[]Offer{askThen("worse"), askThen("good")}, 9, "if good: evcsim check f --from ask --to good"},
		{offersFrom("bad"), 9, "if bad, there is another problem: line 3: bad fails"},
		{offersFrom("bad", "worse"), 1, "if worse (not tried, since the file is large): evcsim check f --from worse"},
	} {
		l := New("f")
		l.Ask(0, c.offers, "choose")
		l.TryOffers(c.times, readToy)
		if got := fmt.Sprint(l.Err()); got != "f: choose\n  "+c.want {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}
