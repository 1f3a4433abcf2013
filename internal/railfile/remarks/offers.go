package remarks

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// The most offers of one question that are tried, and the most that are shown.
const maxOffersTried, maxOffersShown = 16, 10

// Offer is one answer to a question about a file: a command that the user can run next.
type Offer struct {
	When    string // says when this answer is the right one, as in "if it is in km"
	Choices Choices
	// NamesResult replaces When with "for" and what SetResult said when the offer was tried.
	NamesResult bool
}

// Ask notes a problem that the user can solve by choosing one of the offers.
func (l List) Ask(place int, offers []Offer, format string, args ...any) {
	text := l.placed(place, format, args)
	if !l.GivenUp() && !slices.ContainsFunc(l.problems, func(p problem) bool { return p.text == text }) {
		offers = offers[:min(len(offers), maxOffersTried)]
		l.problems = append(l.problems, problem{order: l.order, place: place, text: text, offers: offers})
	}
}

// SetResult says in a few words what the choices gave, such as the length of a route.
func (l List) SetResult(text string) { l.result = text }

// TryOffers adds to each question the commands that lead to a line, at once or after further questions.
// read reads the file again with other choices, and is called at most so many times. An offer that
// could not be tried within that number is shown, and says so.
func (l List) TryOffers(times int, read func(Choices) List) {
	t := tester{read: read, left: times, attempts: map[string]*attempt{}}
	for _, p := range l.problems {
		for _, offer := range p.offers {
			t.attempt(offer.Choices) // Every offer is read once before any further question is followed.
		}
	}
	for i := range l.problems {
		l.problems[i].advice = t.advice(l.problems[i].offers)
	}
}

type tester struct {
	read     func(Choices) List
	left     int
	attempts map[string]*attempt // by command
}

// attempt is one reading of the file.
type attempt struct {
	result   string
	question []Offer // the offers of the first question that the reading asked
	// obstacle is the problem that keeps these choices from giving a line. It is empty if there is none.
	obstacle string
	followed bool // The question has been followed, so the obstacle is final.
}

// attempt gives nil if the file may not be read again.
func (t *tester) attempt(c Choices) *attempt {
	unordered := c
	unordered.Columns = slices.Sorted(slices.Values(c.Columns))
	key := unordered.Command()
	if t.attempts[key] != nil || t.left == 0 {
		return t.attempts[key]
	}
	t.left--
	list := t.read(c)
	a := &attempt{result: list.result}
	for _, p := range list.problems {
		a.obstacle = cmp.Or(a.obstacle, p.text)
		if a.question == nil {
			a.question = p.offers
		}
	}
	t.attempts[key] = a
	return a
}

// obstacle follows the further questions of an attempt. It gives nothing if one answer leads to a line,
// or if an answer is left that may not be tried.
func (t *tester) obstacle(a *attempt) string {
	if a.followed {
		return a.obstacle
	}
	a.followed = true
	for i, offer := range a.question {
		next := t.attempt(offer.Choices)
		if next == nil || t.obstacle(next) == "" {
			a.obstacle = ""
			break
		}
		if i == 0 {
			a.obstacle = next.obstacle
		}
	}
	return a.obstacle
}

// advice lists the offers that work. If none does, it says what stops them.
func (t *tester) advice(offers []Offer) string {
	var commands, obstacles, seen []string
	for _, offer := range offers {
		switch a := t.attempt(offer.Choices); {
		case a == nil:
			commands = append(commands, offer.When+" (not tried, since the file is large): "+offer.Choices.Command())
		case t.obstacle(a) == "":
			if offer.NamesResult && a.result != "" {
				offer.When = "for " + a.result
			}
			commands = append(commands, offer.When+": "+offer.Choices.Command())
		case !slices.Contains(seen, a.obstacle):
			seen = append(seen, a.obstacle)
			obstacles = append(obstacles, fmt.Sprintf("%s, there is another problem: %s", offer.When, a.obstacle))
		}
	}
	lines := commands[:min(len(commands), maxOffersShown)]
	if len(commands) == 0 {
		lines = obstacles[:min(len(obstacles), 4)]
	}
	return strings.Join(append([]string{""}, lines...), "\n  ")
}
