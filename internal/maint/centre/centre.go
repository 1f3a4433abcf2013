// Package centre is the maintenance centre: it diagnoses and updates one DMI through its bridge.
package centre

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net"
	"strings"
	"time"

	"github.com/cabwatch/cabwatch/internal/maint/fleet"
	"github.com/cabwatch/cabwatch/internal/maint/keys"
	"github.com/cabwatch/cabwatch/internal/maint/protocol"
)

const retryPause = 200 * time.Millisecond

// Centre does one job at a time.
type Centre struct {
	// Ring is what the centre calls with first. After a call it is the one that the DMI has taken.
	Ring *keys.Ring
	// Fleet has the other rings, and learns which DMI is where.
	Fleet *fleet.Fleet
	// Bridge lists the bridge's addresses in order of preference: wireless, then wired.
	Bridge []string
	Dial   protocol.Dialer
	// Patience is how long to try to resume a broken transfer, and to wait for a restart.
	Patience time.Duration
	// RateMin is the throughput in bytes a second below which an upload moves to the next address.
	RateMin float64
	// Say reports a step to the operator.
	Say func(format string, args ...any)

	route      int        // index into Bridge
	bridgeRing *keys.Ring // if the bridge has other keys than the DMI
}

// Address is the bridge's address that was used last.
func (c *Centre) Address() string { return c.Bridge[c.route] }

func (c *Centre) nextRoute() { c.route = (c.route + 1) % len(c.Bridge) }

// Status gives the DMI's diagnosis and the round trip of asking for it.
func (c *Centre) Status(ctx context.Context) (status protocol.Status, roundTrip time.Duration, err error) {
	err = c.do(ctx, plain(protocol.JobStatus), func(session *protocol.Session) (err error) {
		asked := time.Now()
		status, err = protocol.Expect[protocol.Status](session)
		roundTrip = time.Since(asked)
		return err
	})
	return status, roundTrip, err
}

// Logs gives the DMI's recent events.
func (c *Centre) Logs(ctx context.Context) (events protocol.Events, err error) {
	err = c.do(ctx, plain(protocol.JobLogs), func(session *protocol.Session) (err error) {
		events, err = protocol.Expect[protocol.Events](session)
		return err
	})
	return events, err
}

// order is a job with its request. The request is made once it is known which keys the DMI has.
type order struct {
	job  protocol.Job
	fill func(*protocol.Request) error
}

func plain(job protocol.Job) order { return order{job, func(*protocol.Request) error { return nil }} }

// do opens both safety layers, sends the request, runs the rest of the job and ends the session.
func (c *Centre) do(ctx context.Context, o order, rest func(*protocol.Session) error) error {
	return c.withAnyRing(func() error {
		return c.withBridge(ctx, o.job.Class(), func(low *protocol.Session) error {
			high, err := protocol.Call(low.Tunnel(), c.Ring, keys.DMI, low.Class)
			if err != nil {
				return err
			}
			_ = c.Fleet.Note(c.Bridge, c.Ring) // A folder that takes no list still serves to call.
			request := protocol.Request{Job: o.job}
			if err = o.fill(&request); err == nil {
				err = high.Send(request)
			}
			if err == nil {
				err = rest(high)
			}
			high.End(err)
			return err
		})
	})
}

// withAnyRing calls again if bridge or DMI turns out to have another of the centre's rings.
func (c *Centre) withAnyRing(call func() error) error {
	err := call()
	for _, role := range []keys.Role{keys.Bridge, keys.DMI} {
		claim := protocol.EndOf(err).Stranger
		if claim.Role != role {
			continue
		}
		ring, refusal := c.Fleet.RingFor(c.Bridge, claim.Generation)
		if ring == nil {
			return errors.Join(err, refusal)
		}
		if c.bridgeRing = cmp.Or(c.bridgeRing, c.Ring); role == keys.Bridge {
			c.bridgeRing = nil
		}
		c.Ring = ring
		err = call()
	}
	return err
}

// withBridge runs job in a session with the bridge, at the first address that works.
func (c *Centre) withBridge(ctx context.Context, class protocol.Class, job func(*protocol.Session) error) error {
	if expiry := c.Ring.Expiry(); time.Now().After(expiry) {
		return fmt.Errorf("the centre's certificate expired at %s: make new keys with maint init", expiry.Format(time.RFC3339))
	}
	var failures []string
	for range c.Bridge {
		reached, err := c.tryAddress(ctx, class, job)
		if reached && len(failures) > 0 {
			c.Say("fell back to %s: %s", c.Address(), failures[0])
		}
		if err != nil && ctx.Err() != nil {
			return cancelled
		}
		if reached || protocol.EndOf(err).Cause != protocol.Broken {
			return err
		}
		if len(failures) == 0 || failures[0] != err.Error() {
			failures = append(failures, err.Error())
		}
		c.nextRoute()
	}
	return protocol.Endf(protocol.Broken, "%s", strings.Join(failures, "; "))
}

var cancelled = protocol.Endf(protocol.Cancelled, "the centre was stopped by its operator")

// cancelGrace lets a cancelled job end its session with a reason before the connection is cut.
const cancelGrace = time.Second

func (c *Centre) tryAddress(ctx context.Context, class protocol.Class, job func(*protocol.Session) error) (reached bool, err error) {
	conn, err := c.Dial(ctx, c.Address())
	if err != nil {
		if operation, ok := errors.AsType[*net.OpError](err); ok {
			err = operation.Err
		}
		return false, protocol.Endf(protocol.Broken, "no bridge answers at %s (%v): start maint bridge, or check the address", c.Address(), err)
	}
	defer context.AfterFunc(ctx, func() { time.AfterFunc(cancelGrace, func() { _ = conn.Close() }) })()
	session, err := protocol.Call(conn, cmp.Or(c.bridgeRing, c.Ring), keys.Bridge, class)
	if err != nil {
		return false, err
	}
	err = job(session)
	session.End(err)
	return true, err
}
