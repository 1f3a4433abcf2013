package terminal

import (
	"image"
	"slices"
	"time"
	"unicode/utf8"
)

const (
	// queryColumns is how many different columns the queries use, and so how many can be told apart.
	queryColumns = 64
	// widthRow is the row of the query that measures the width of characters. Rows count from 1.
	widthRow = 2
)

// query is a request for the cursor's position, which the terminal has not answered yet. A terminal
// answers a query only when it has taken all the output before it.
type query struct {
	column int // where the cursor was put; zero for the query that measures the width of characters
	at     time.Duration
	bytes  int // of the frame that it ends; zero for a query that is sent by itself
}

// showsWide reports whether the query measures the width of characters, and its answer finds them too wide.
func (q query) showsWide(answer image.Point) bool {
	return q.column == 0 && answer.Y == widthRow && answer.X > 1+utf8.RuneCountInString(widthSample)
}

// queries are the unanswered queries, oldest first. Each puts the cursor in another column of the last
// row, so that an answer says which query it belongs to. A lost answer, or one to another program's
// query, then cannot make an old picture pass for a new one.
type queries struct {
	size  image.Point // of the terminal
	open  []query
	asked int // how many there have been

	first  image.Point // the first answer
	same   int         // how many answers have been the same as that
	varied bool        // another answer has come
}

// counting reports whether the terminal has given the same answer to every query, as simple test programs
// do. Its answers can then only be counted.
func (q *queries) counting() bool { return q.same > 1 && !q.varied }

// nextColumn gives the column for the next query. If all columns are in use, the newest is asked again.
func (q *queries) nextColumn() int {
	if q.full() {
		return q.open[len(q.open)-1].column
	}
	const firstColumn = 37 // A terminal that always gives the same answer is unlikely to give this one.
	return 1 + (firstColumn-1+q.asked)%queryColumns
}

func (q *queries) full() bool { return len(q.open) >= queryColumns }

// appendNext appends the sequence that asks the next query.
func (q *queries) appendNext(out []byte) []byte {
	return append(appendMove(out, min(q.nextColumn(), q.size.X)-1, q.size.Y-1), askPosition...)
}

// add notes that the next query has been sent, after so many bytes.
func (q *queries) add(at time.Duration, bytes int) {
	// If answers are counted, a reminder stands in for the query whose answer was lost.
	if !q.full() && (!q.counting() || bytes > 0 || len(q.open) == 0) {
		q.open = append(q.open, query{column: q.nextColumn(), at: at, bytes: bytes})
		q.asked++
	}
}

// answer closes the query that an answer belongs to, and all before it, whose bytes it then includes.
func (q *queries) answer(position image.Point) (answered query, found bool) {
	n := q.find(position)
	if n < 0 {
		return query{}, false
	}
	answered = q.open[n]
	for _, earlier := range q.open[:n] {
		answered.bytes += earlier.bytes
	}
	q.open = slices.Delete(q.open, 0, n+1)
	return answered, true
}

// find gives the index of the query that an answer belongs to, or -1.
func (q *queries) find(position image.Point) int {
	if q.same == 0 || position == q.first {
		q.first, q.same = position, q.same+1
	} else {
		q.varied = true
	}
	switch {
	case !q.counting():
		return slices.IndexFunc(q.open, func(open query) bool { return q.matches(open, position) })
	case q.same == 2: // The count begins here.
		return len(q.open) - 1
	default:
		return min(0, len(q.open)-1)
	}
}

func (q *queries) matches(open query, position image.Point) bool {
	if open.column == 0 {
		return position.Y == widthRow
	}
	// F3 with Shift, Alt or Ctrl sends what looks like an answer from the first row.
	if position.Y == 1 && q.size.Y > 1 {
		return false
	}
	return position.X == open.column || position.X == min(open.column, q.size.X)
}

// lag is how long the oldest query has been waiting for its answer.
func (q *queries) lag(now time.Duration) time.Duration {
	if len(q.open) == 0 {
		return 0
	}
	return now - q.open[0].at
}

// queued is how many bytes the terminal has not confirmed yet.
func (q *queries) queued() (bytes int) {
	for _, open := range q.open {
		bytes += open.bytes
	}
	return bytes
}

// drained reports whether a query that is sent now would wait behind no frame, and could be told from others.
func (q *queries) drained() bool { return q.queued() == 0 && (!q.counting() || len(q.open) == 0) }
