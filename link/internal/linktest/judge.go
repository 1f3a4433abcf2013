package linktest

import (
	"fmt"
	"time"

	"github.com/cabwatch/cabwatch/link"
)

// payloadFormat makes a payload that a single change cannot turn into another.
const payloadFormat = "%d, again %d."

type sent struct {
	from, to link.NodeID
	at       time.Duration
}

// compose makes the next message. Messages are numbered from 1, across all nodes.
func (n *Net) compose(from *Node, to link.NodeID) []byte {
	n.sent = append(n.sent, sent{from.Config.Local, to, n.Now})
	return fmt.Appendf(nil, payloadFormat, len(n.sent), len(n.sent))
}

// Lost counts the messages for a node that it never got, up to the newest that it did.
func (d *Node) Lost() int {
	due := 0
	for _, message := range d.net.sent[:d.Got[len(d.Got)-1]] {
		if message.to == d.Config.Local {
			due++
		}
	}
	return due - len(d.Got)
}

// judge returns the number of a message, or zero if nobody sent it.
func (d *Node) judge(message link.Message) (number int) {
	_, _ = fmt.Sscanf(string(message.Payload), "%d", &number) // A failure leaves zero.
	if number < 1 || number > len(d.net.sent) || string(message.Payload) != fmt.Sprintf(payloadFormat, number, number) {
		d.reportViolation("an altered message, %q", message.Payload)
		return 0
	}
	original := d.net.sent[number-1]
	if original.from != message.From || original.to != d.Config.Local {
		d.reportViolation("message %d, which node %d sent to node %d", number, original.from, original.to)
	}
	if limit := d.clockAt(original.at + d.Config.MaxAge); d.Now() > limit || message.Expires > limit {
		d.reportViolation("message %d as fresh until %v, though it is too old after %v", number, message.Expires, limit)
	}
	return number
}

func (d *Node) judgeNew(message link.Message) {
	number := d.judge(message)
	if number == 0 {
		return
	}
	if number <= d.newest[message.From] {
		d.reportViolation("message %d after message %d", number, d.newest[message.From])
	}
	d.newest[message.From], d.Got = number, append(d.Got, number)
}

func (d *Node) reportViolation(format string, values ...any) {
	d.net.Violations = append(d.net.Violations,
		fmt.Sprintf("at %v node %d took ", d.net.Now, d.Config.Local)+fmt.Sprintf(format, values...))
}
