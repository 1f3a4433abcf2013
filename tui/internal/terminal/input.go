package terminal

import (
	"io"
	"os"
	"time"

	"github.com/cabwatch/cabwatch/internal/host/tty"
)

const (
	// readPatience is how long one read waits. A lone Esc is passed on after it, and the reading can end.
	readPatience = 50 * time.Millisecond
	// waitingMax is how many pieces of input may wait for the screen's model. Any more are dropped.
	waitingMax = 256
)

// input reads the terminal in a goroutine of its own. It gives the answers to the pace at once, and never
// waits for whoever reads the keys, so neither a flood of input nor a busy model can delay an answer.
type input struct {
	pace     *pace
	answered chan struct{} // has a value after each answer
	keys     chan []byte
	unread   []byte // the rest of a piece that Read has begun
}

func newInput(p *pace) *input {
	return &input{pace: p, answered: make(chan struct{}, 1), keys: make(chan []byte, waitingMax)}
}

// start begins to read. The function that it returns ends the reading, and waits for that.
func (in *input) start(keyboard *os.File) (stop func()) {
	stopping, stopped := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(stopped)
		in.read(keyboard, stopping)
	}()
	return func() {
		close(stopping)
		select {
		case <-stopped:
		case <-time.After(closeWait): // Another program took the input that the read was about to get.
		}
	}
}

func (in *input) read(keyboard *os.File, stopping <-chan struct{}) {
	var f filter
	buffer := make([]byte, 1024)
	for {
		select {
		case <-stopping:
			return
		default:
		}
		n, err := tty.Read(keyboard, buffer, readPatience)
		if err != nil {
			return // The terminal has been closed, which the next write finds too.
		}
		in.take(&f, buffer[:n])
	}
}

// take handles a piece of input. An empty one means that the input has paused.
func (in *input) take(f *filter, piece []byte) {
	keys, answers := f.split(piece)
	if len(piece) == 0 && !in.pace.expectsAnswer() {
		keys = f.flush()
	}
	for _, position := range answers {
		in.pace.answered(position)
		offer(in.answered, struct{}{})
	}
	if len(keys) > 0 {
		offer(in.keys, keys)
	}
}

// offer sends a value if the channel has room for it.
func offer[T any](channel chan<- T, value T) {
	select {
	case channel <- value:
	default:
	}
}

// Read gives the keys. An empty piece marks their end.
func (in *input) Read(buffer []byte) (int, error) {
	if len(in.unread) == 0 {
		in.unread = <-in.keys
	}
	if len(in.unread) == 0 {
		return 0, io.EOF
	}
	n := copy(buffer, in.unread)
	in.unread = in.unread[n:]
	return n, nil
}

// end makes Read report the end of the keys.
func (in *input) end() { offer(in.keys, nil) }
