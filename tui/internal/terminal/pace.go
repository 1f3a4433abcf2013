package terminal

import (
	"image"
	"math"
	"sync"
	"time"

	"github.com/cabwatch/cabwatch/internal/guard/screen"
)

// These times keep a live picture less than a second old. They are from a write to its confirmation.
const (
	// lagMax is the longest that a query may stay unanswered while a live picture is shown.
	lagMax = 800 * time.Millisecond
	// frameMax is the longest that a live frame may be expected to take. A larger one is not sent.
	frameMax = 750 * time.Millisecond
	// pictureMax is the longest that a whole live picture may be expected to take, for one to begin.
	pictureMax = 680 * time.Millisecond
	// frameUsual is how long a slow terminal is kept busy with one frame, besides the round trip.
	frameUsual = 150 * time.Millisecond
	// answerSlack is how much later than a round trip an answer may be before further frames wait for it.
	answerSlack = 50 * time.Millisecond
)

const (
	// hesitantAfter is how long the first answer is waited for before frames go out without one, and
	// silentAfter how long before a live picture does.
	hesitantAfter, silentAfter = 250 * time.Millisecond, time.Second
	// remindAfter is how late an answer may be before the terminal is asked again.
	remindAfter = 250 * time.Millisecond
	// blockedMax is how long a write may block before the terminal counts as too slow, and blockedRest is
	// how long it then stays so if it answers no queries.
	blockedMax, blockedRest = 500 * time.Millisecond, 2 * time.Second
	// frozenAfter is how long a terminal may take nothing before it counts as a frozen display.
	frozenAfter = 10 * time.Second
	// stalledAfter is how long the screen itself may fail to bring the terminal up to date.
	stalledAfter = time.Second

	// leastRoom is the size of a frame that may always be sent when nothing is queued.
	leastRoom = 512
	// trialBytes is how much output a trial measures.
	trialBytes = 3000
	unlimited  = math.MaxInt32
)

// phase is how far the terminal has been measured. Only in silent and in ready can it get a live picture.
type phase uint8

const (
	released phase = iota // the screen does not have the terminal
	opening               // the first frame is being sent, and no answer has come yet
	hesitant              // the answer is late; the terminal may be far away
	silent                // no answer has come; some terminals never give one
	draining              // no frame is sent until all before it have been confirmed
	timing                // a query has been sent by itself, to measure the round trip
	trial                 // frames without a live picture measure the rate
	ready                 // the terminal is fast enough
)

// pace decides how much may be written to the terminal, and whether that may be a live picture. It
// follows the answers to the queries that end the frames, so it knows the picture's age at the
// terminal, whatever buffers lie on the way. Any goroutine may call its methods.
//
// Implements: SR-20, SR-21.
type pace struct {
	now func() time.Duration

	mu      sync.Mutex
	phase   phase
	queries queries
	speed   speed
	sizes   pictureSizes
	found   Condition

	askedAt    time.Duration // the latest query
	answeredAt time.Duration // the latest answer
	timedAt    time.Duration // the query that measures the round trip
	currentAt  time.Duration // when the screen last had the right page for the terminal
	waitingAt  time.Duration // when the call to the terminal that is under way began
	waiting    bool
	blockedAt  time.Duration // when a write was last found blocked
}

// Condition is what has been found out about the terminal.
type Condition struct {
	// Slow says that it cannot show a live picture in time, or has stalled.
	Slow bool
	// Silent says that it answers no queries, so that the age of its picture is not known.
	Silent bool
	// Wide says that it gives the drawing characters more than one cell each, so only ASCII can be shown.
	Wide bool
	// Depth is the most colours that the way to it is fast enough for.
	Depth screen.Depth
}

func (p *pace) condition() Condition {
	p.mu.Lock()
	defer p.mu.Unlock()
	found := p.found
	found.Silent = p.phase == silent
	return found
}

// take begins to follow a terminal. If it is being followed already, the program has been stopped and
// continued, and that time is not held against the terminal.
func (p *pace) take() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.currentAt, p.answeredAt = p.now(), p.now()
	if p.phase == released {
		p.phase, p.queries, p.speed, p.found.Slow = opening, queries{size: p.queries.size}, speed{}, false
	}
}

func (p *pace) release() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.phase = released
}

// fit tells of the page that is to be shown.
func (p *pace) fit(page *Page) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if page.Size != p.queries.size {
		p.queries.size, p.sizes = page.Size, pictureSizes{}
	}
	if page.Cab != nil {
		p.sizes.rows, p.sizes.ascii = page.Cab.Rows, page.Cab.ASCII
	}
}

// advance makes the changes that follow from the passing of time.
func (p *pace) advance() {
	p.mu.Lock()
	defer p.mu.Unlock()
	lag := p.queries.lag(p.now())
	switch p.phase {
	case released:
	case opening, hesitant:
		p.phase = phaseWithoutAnswer(lag)
	case silent:
		p.found.Slow = p.found.Slow && p.now()-p.blockedAt < blockedRest
	default:
		if lag > lagMax {
			p.fallBehind()
		}
	}
}

func phaseWithoutAnswer(lag time.Duration) phase {
	switch {
	case lag > silentAfter:
		return silent
	case lag > hesitantAfter:
		return hesitant
	default:
		return opening
	}
}

// wantsOutput reports whether a trial needs more bytes than have been sent.
func (p *pace) wantsOutput() bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.phase == trial && p.speed.total+p.queries.queued() < trialBytes
}

// fallBehind ends the live picture until the terminal has passed another trial.
func (p *pace) fallBehind() {
	p.found.Slow = true
	if p.phase == ready {
		p.phase = draining
	}
}

// usable reports whether the terminal may get a live picture.
func (p *pace) usable() bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	return (p.phase == ready || p.phase == silent) && !p.found.Slow
}

// room is how many bytes may be sent now. It is zero while a frame must wait.
func (p *pace) room() int {
	p.mu.Lock()
	defer p.mu.Unlock()
	switch p.phase {
	case hesitant:
		return trialBytes
	case silent:
		return unlimited
	case opening, trial, ready:
		return p.measuredRoom()
	default:
		return 0
	}
}

// measuredRoom keeps the terminal busy until the next answer can come, and sends nothing after a late one.
func (p *pace) measuredRoom() int {
	queued, roundTrip := p.queries.queued(), p.speed.roundTrip
	room := p.speed.within(2*roundTrip+frameUsual) - queued
	switch {
	case queued == 0:
		return max(room, leastRoom)
	case p.queries.counting():
		return 0
	case room >= leastRoom/2 && p.queries.lag(p.now()) <= roundTrip+answerSlack:
		return room
	default:
		return 0
	}
}

// admit reports whether a live frame will arrive in time. If it will not, the terminal is too slow.
func (p *pace) admit(bytes int, depth screen.Depth) bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.phase == silent || p.queries.queued()+bytes <= p.speed.within(frameMax) {
		return true
	}
	p.sizes.refused[depth] = max(p.sizes.refused[depth], bytes)
	p.fallBehind()
	return false
}

// pictureSize is roughly how many bytes a whole picture takes.
func (p *pace) pictureSize(depth screen.Depth) int {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.sizes.at(depth)
}

// appendQuery ends a frame with the next query. Call sent if the frame is then written.
func (p *pace) appendQuery(frame []byte) []byte {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.queries.appendNext(frame)
}

// sent notes that the query from appendQuery is written, with the size of its frame or with zero.
func (p *pace) sent(bytes int) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.askedAt = p.now()
	p.queries.add(p.askedAt, bytes)
}

// sentWidthQuery notes the query that follows widthSample.
func (p *pace) sentWidthQuery() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.queries.open = append(p.queries.open, query{at: p.now()})
}

// startQuery reports whether a query must be sent without a frame: to measure the round trip, or because
// an answer is late and may have been lost. Reminders become rarer, so that they do not fill a slow line.
func (p *pace) startQuery() bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.phase == draining && p.queries.drained() {
		p.phase, p.timedAt = timing, p.now()
		return true
	}
	lag, pause := p.queries.lag(p.now()), 8*remindAfter
	if !p.queries.counting() { // Otherwise a needless reminder would upset the count.
		pause = min(max(lag/2, remindAfter), pause)
	}
	return lag > 0 && p.now()-p.askedAt >= p.speed.roundTrip+pause
}

// answered takes in the terminal's answer to a query: the cursor's column and row, counted from 1.
func (p *pace) answered(position image.Point) {
	p.mu.Lock()
	defer p.mu.Unlock()
	q, found := p.queries.answer(position)
	if !found && p.phase != opening { // A first answer shows at least that the terminal gives them.
		return
	}
	p.found.Wide = p.found.Wide || found && q.showsWide(position)
	now := p.now()
	switch p.phase {
	case opening, hesitant, silent:
		p.phase = draining
	case timing:
		if q.at >= p.timedAt { // An earlier query may have waited behind a frame.
			p.phase, p.speed = trial, speed{roundTrip: now - q.at}
		}
	case trial, ready:
		p.speed.measure(q, p.answeredAt, now)
		p.chooseDepth()
	}
	p.answeredAt = now
}

// chooseDepth ends a trial that has measured enough. Afterwards it gives colours back to a terminal that
// has become much faster.
func (p *pace) chooseDepth() {
	room := p.speed.within(pictureMax)
	if p.phase == ready {
		depth, _ := p.sizes.richest(room / 3)
		p.found.Depth = max(p.found.Depth, depth)
		return
	}
	if p.speed.total < trialBytes {
		return
	}
	depth, fits := p.sizes.richest(room)
	if fits {
		p.phase, p.found.Slow, p.found.Depth = ready, false, depth
	} else { // The failure picture is clearer in colour, and it may take its time.
		p.phase, p.found.Slow, p.found.Depth = draining, true, screen.Sixteen
	}
}

// expectsAnswer reports whether an answer is on its way.
func (p *pace) expectsAnswer() bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.phase != silent && len(p.queries.open) > 0
}

// setWaiting notes the start of a call that the terminal may block, or its end.
func (p *pace) setWaiting(waiting bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.waiting && p.now()-p.waitingAt >= blockedMax {
		p.blockedAt, p.currentAt = p.now(), p.now()
	}
	p.waiting, p.waitingAt = waiting, p.now()
}

// blocked notes that the call under way has blocked for blockedMax.
func (p *pace) blocked() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.blockedAt = p.now()
	p.fallBehind()
}

// noteCurrent notes that the screen has the right page for the terminal.
func (p *pace) noteCurrent() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.currentAt = p.now()
}

// stalled reports whether the terminal has taken nothing for longer than a limit, or the screen has not
// had the right page for it for a second.
func (p *pace) stalled(limit time.Duration) bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	now := p.now()
	switch {
	case p.phase == released:
		return false
	case p.phase != silent && min(p.queries.lag(now), now-p.answeredAt) > limit:
		return true
	case p.waiting:
		return now-p.waitingAt > limit
	default:
		return now-p.currentAt > stalledAfter
	}
}
