package cab

import (
	"math/rand/v2"
	"strconv"
	"time"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab/internal/dialogue"
	"github.com/cabwatch/cabwatch/dmi/cab/internal/paint"
	"github.com/cabwatch/cabwatch/dmi/cab/internal/words"
	"github.com/cabwatch/cabwatch/etcs"
)

// The simulated driver's habits.
const (
	reactionTime = 2 * time.Second // to a request, at least
	// reactionSpread leaves half a second for the cycles, so that the EVC has its answer within three.
	reactionSpread = 500 * time.Millisecond
	typingPause    = 200 * time.Millisecond
	enterPause     = quietGap + 50*time.Millisecond
	// memoryTime is how long a request must have gone before the next counts as another. It is less
	// than the second that the EVC leaves between two.
	memoryTime = 500 * time.Millisecond
	// lostAnswerTime is how soon after an answer a failure picture makes the driver expect the same
	// request again. A picture may stand still for a second before it is removed.
	lostAnswerTime = 1200 * time.Millisecond
	// idleTime is how long a train stands by, with no window open, before the driver opens Main.
	idleTime = 3 * time.Second
)

// Driver is a simulated driver, who knows only what the cells show. The driver acknowledges a request two
// to three seconds after first seeing it, in any language, confirms that the track ahead is free, starts a
// mission in SB and PT, and ends SH and SM once the train stands.
type Driver struct {
	rng               *rand.Rand
	id, number        string
	asked             bool          // a request was seen, and has not gone
	dueAt             time.Duration // when to acknowledge it
	answerUnsureUntil time.Duration // a failure until then may have lost the answer
	busyAt            time.Duration // when a request or a window was last seen
	drivingAt         time.Duration // when the train was last seen not to wait for the driver
	enterAt           time.Duration // the last Enter, or the last look at a failure picture
	keyAt             time.Duration
}

// NewDriver makes a driver whose identity and reaction times come from rng.
func NewDriver(rng *rand.Rand) *Driver {
	return &Driver{rng: rng, id: strconv.Itoa(1000 + rng.IntN(9000)), number: strconv.Itoa(100 + rng.IntN(900))}
}

// Look gives the key that the driver presses on seeing a frame, or NoKey. Call it once a cycle.
func (d *Driver) Look(now time.Duration, frame *board.Frame) board.Key {
	reading, ok := Read(frame)
	if !ok || reading.Standby {
		d.enterAt = now // The cab will not take Enter straight after its return.
		d.asked = d.asked || now < d.answerUnsureUntil
		return board.NoKey
	}
	key := d.intendedKey(now, frame, reading)
	switch {
	case key == board.NoKey, now-d.keyAt < typingPause, key == board.Enter && now-d.enterAt < enterPause:
		return board.NoKey
	case key == board.Enter:
		d.enterAt = now
	}
	d.keyAt = now
	return key
}

func (d *Driver) intendedKey(now time.Duration, frame *board.Frame, reading Reading) board.Key {
	if showsRequest(frame) {
		return d.after(now, board.Enter)
	}
	if asksTrackFree(frame) {
		return d.after(now, dialogue.TrackFreeKey)
	}
	if now-d.busyAt >= memoryTime {
		d.asked = false
	}
	if !waiting(reading) {
		d.drivingAt = now
		return board.NoKey
	}
	window, area := seenWindow(frame)
	if window != dialogue.None {
		d.busyAt, d.asked = now, false
		return d.fillIn((*paint.Canvas)(frame), window, area)
	}
	if now-max(d.busyAt, d.drivingAt) >= idleTime {
		return mainKey
	}
	return board.NoKey
}

// waiting reports whether the train stands in a mode that only the driver can end.
func waiting(r Reading) bool {
	return r.Speed == 0 && (r.Mode == etcs.SB || r.Mode == etcs.PT || r.Mode == etcs.SH || r.Mode == etcs.SM)
}

// after returns a key once the driver's reaction time has passed. The time runs on during a failure
// picture, so that a restart does not start the wait again.
func (d *Driver) after(now time.Duration, key board.Key) board.Key {
	if !d.asked {
		d.asked, d.dueAt = true, now+reactionTime+time.Duration(d.rng.Int64N(int64(reactionSpread)))
	}
	d.busyAt = now
	if now < d.dueAt {
		return board.NoKey
	}
	d.answerUnsureUntil = now + lostAnswerTime
	return key
}

func showsRequest(frame *board.Frame) bool {
	places := [...]paint.Rect{full.messages, full.modeAck, full.brake, compact.messages, compact.modeAck, compact.brake}
	for _, r := range places {
		cell := *(*paint.Canvas)(frame).At(tagAt(r).Add(1, 0))
		if cell.Glyph() == 'E' && cell.Foreground() == board.Yellow {
			return true
		}
	}
	return false
}

func asksTrackFree(frame *board.Frame) bool {
	key := paint.Plain(board.MediumGrey).Cell(dialogue.TrackFreeKey)
	c := (*paint.Canvas)(frame)
	return (*c.At(full.trackFreeButton().KeyEnd()) == key || *c.At(compact.trackFreeButton().KeyEnd()) == key) &&
		!WindowOpen(frame)
}

// fillIn accepts the train data that the EVC proposes, and leaves alone a window that someone else
// has opened.
func (d *Driver) fillIn(c *paint.Canvas, window dialogue.Window, area dialogue.Area) board.Key {
	switch window {
	case dialogue.DriverID:
		return nextKey(dialogue.FirstField(c, area), d.id)
	case dialogue.RunningNumber:
		return nextKey(dialogue.FirstField(c, area), d.number)
	case dialogue.Level:
		return firstOffered(c, area, window, '2', '1', '0', 'N')
	case dialogue.TrainData, dialogue.Validation:
		return board.Enter
	case dialogue.Main:
		return firstOffered(c, area, window, dialogue.StartKey, dialogue.ExitShuntingKey, dialogue.ExitSMKey,
			dialogue.TrainDataKey)
	}
	if dialogue.Titled(c, area, words.ExitShunting) || dialogue.Titled(c, area, words.ExitSM) {
		return board.Enter
	}
	return board.NoKey
}

func firstOffered(c *paint.Canvas, area dialogue.Area, menu dialogue.Window, keys ...board.Key) board.Key {
	for _, key := range keys {
		if dialogue.Offers(c, area, menu, key) {
			return key
		}
	}
	return board.NoKey
}

// nextKey brings a field one key nearer to a text.
func nextKey(field []board.Cell, text string) board.Key {
	same := 0
	for same < len(text) && field[same].Glyph() == rune(text[same]) {
		same++
	}
	switch next := field[same].Glyph(); {
	case next != ' ' && next != '_':
		return board.Backspace
	case same < len(text):
		return board.Key(text[same])
	default:
		return board.Enter
	}
}
