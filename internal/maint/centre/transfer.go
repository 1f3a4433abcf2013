package centre

import (
	"context"
	"fmt"
	"time"

	"github.com/cabwatch/cabwatch/internal/maint/protocol"
)

// rateSpan is how long throughput is measured before an address is found too slow.
const rateSpan = 10 * time.Second

// Progress is the state of a transfer and of its link.
type Progress struct {
	Stored, Total int64         // bytes
	Rate          float64       // bytes a second in this session
	RoundTrip     time.Duration // of the latest chunk
}

// transfer sends the contents from offset on.
type transfer struct {
	*upload
	session      *protocol.Session
	window       window
	buffer       []byte
	sent, stored int64
	start, span  mark
}

// mark is how far the transfer was at some time.
type mark struct {
	at     time.Time
	stored int64
}

func (m mark) rate(stored int64) float64 {
	return float64(stored-m.stored) / max(time.Since(m.at), time.Millisecond).Seconds()
}

func (u *upload) transfer(ctx context.Context, session *protocol.Session, offset int64) error {
	start, total := mark{time.Now(), offset}, u.bundleFile.contents.Size()
	if u.progress.IsZero() {
		u.progress = start.at
		u.Say("the DMI is in Configuration")
	}
	if offset > 0 {
		u.Say("resuming at byte %d of %d, through %s", offset, total, u.Address())
	}
	u.allSent = u.allSent || offset == total
	t := transfer{
		upload: u, session: session, buffer: make([]byte, protocol.ChunkBytes),
		sent: offset, stored: offset, start: start, span: start,
	}
	err := session.Send(protocol.Begin{Offset: offset})
	for err == nil && t.stored < total {
		switch {
		case ctx.Err() != nil:
			err = cancelled
		case t.sent < total && t.window.open():
			err = t.sendChunk()
		default:
			err = t.awaitStored()
		}
	}
	return err
}

func (t *transfer) sendChunk() error {
	total := t.bundleFile.contents.Size()
	chunk := t.buffer[:min(int64(len(t.buffer)), total-t.sent)]
	if n, err := t.bundleFile.contents.ReadAt(chunk, t.sent); n < len(chunk) {
		return fmt.Errorf("the centre cannot read its bundle: %w", err)
	}
	t.sent += int64(len(chunk))
	t.allSent = t.allSent || t.sent == total
	t.window.sent(time.Now())
	return t.session.SendChunk(chunk)
}

func (t *transfer) awaitStored() error {
	answer, err := protocol.Expect[protocol.Stored](t.session)
	if err != nil {
		return err
	}
	if t.stored = min(t.stored+protocol.ChunkBytes, t.sent); answer.Bytes != t.stored {
		return fmt.Errorf("the DMI counts %d bytes where the centre counts %d", answer.Bytes, t.stored)
	}
	if t.stored > t.furthest {
		t.furthest, t.progress = t.stored, time.Now()
	}
	t.watch(Progress{t.stored, t.bundleFile.contents.Size(), t.start.rate(t.stored), t.window.answered(time.Now())})
	return t.checkRate()
}

// checkRate leaves a slow address if a later one remains. The last is used however slow it is.
func (t *transfer) checkRate() error {
	if time.Since(t.span.at) < rateSpan {
		return nil
	}
	rate := t.span.rate(t.stored)
	t.span = mark{time.Now(), t.stored}
	if rate < t.RateMin && t.route < len(t.Bridge)-1 && t.sent < t.bundleFile.contents.Size() {
		return protocol.Endf(protocol.Broken, "%s carries only %.0f KB/s", t.Address(), rate/1000)
	}
	return nil
}
