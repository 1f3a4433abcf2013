// Package bridge is the device beside the DMI that ends the open network. It passes the sessions
// of an authenticated centre to the closed wire, at a bounded rate, and cannot read them.
package bridge

import (
	"context"
	"io"
	"net"
	"sync"
	"time"

	"github.com/cabwatch/cabwatch/internal/maint/keys"
	"github.com/cabwatch/cabwatch/internal/maint/protocol"
	"golang.org/x/time/rate"
)

// Rates towards the DMI, in bytes a second.
const (
	RateMin     = 4_000 // a chunk must pass well within the time-out
	RateDefault = 20_000_000

	diagnosticsRate = 128_000
	burstBytes      = 32 << 10
)

// idleMax only clears up after both ends have vanished: their own time-outs are shorter.
const idleMax = protocol.DiskWork + protocol.Silence

// Bridge is the bridge device.
type Bridge struct {
	Keys *keys.Holder
	DMI  string // address of its maintenance port
	Dial protocol.Dialer
	// Rate bounds changes, in bytes a second. Diagnostics have an allowance of their own, so they
	// never queue behind an upload.
	Rate int
	// Logf reports each session and refusal. It is called from several goroutines.
	Logf func(format string, args ...any)
}

// Serve answers on all listeners until ctx is done. Losing one leaves the others at work.
func (b Bridge) Serve(ctx context.Context, listeners ...net.Listener) {
	allowances := map[protocol.Class]*rate.Limiter{
		protocol.Diagnostics: rate.NewLimiter(diagnosticsRate, burstBytes),
		protocol.Change:      rate.NewLimiter(rate.Limit(b.Rate), burstBytes),
	}
	server := &protocol.Server{
		Keys:    b.Keys,
		Classes: []protocol.Class{protocol.Diagnostics, protocol.Change, protocol.BridgeKeys},
		Refused: func(from net.Addr, reason error) { b.Logf("refused %s: %v", from, reason) },
		Handle: func(ctx context.Context, session *protocol.Session) {
			var err error
			if session.Class == protocol.BridgeKeys {
				err = b.takeKeys(session)
			} else {
				err = b.pass(ctx, session, allowances[session.Class])
			}
			if err != nil {
				b.Logf("%s: %v", session.Class, err)
			}
			session.End(err)
		},
	}
	defer b.Keys.WatchExpiry(func(warning string) { b.Logf("%s", warning) })()
	var serving sync.WaitGroup
	for _, listener := range listeners {
		serving.Go(func() { server.Serve(ctx, listener) })
	}
	serving.Wait()
}

func (b Bridge) takeKeys(session *protocol.Session) error {
	if err := session.Send(protocol.Welcome{}); err != nil {
		return err
	}
	request, err := protocol.Expect[protocol.Request](session)
	if err != nil {
		return err
	}
	if err := b.Keys.Offer(request.KeyFile); err != nil {
		return err
	}
	b.Logf("stored the next keys")
	return session.Send(protocol.KeysStored{})
}

func (b Bridge) pass(ctx context.Context, session *protocol.Session, limiter *rate.Limiter) error {
	wire, err := b.Dial(ctx, b.DMI)
	if err != nil {
		return protocol.Endf(protocol.Broken, "the bridge cannot reach the DMI at %s: unless it is just restarting, start dmi with --maint-keys, or check the address", b.DMI)
	}
	defer func() { _ = wire.Close() }()
	if err := session.Send(protocol.Welcome{}); err != nil {
		return err
	}
	in, out := relay(ctx, session.Tunnel(), wire, limiter)
	b.Logf("%s: passed %d bytes to the DMI and %d back", session.Class, in, out)
	return nil
}

// relay copies both ways until either side closes.
func relay(ctx context.Context, radio, wire net.Conn, limiter *rate.Limiter) (in, out int64) {
	var inward sync.WaitGroup
	inward.Go(func() {
		in, _ = io.Copy(rateLimited{ctx, wire, limiter}, idleLimited{radio})
		_ = wire.Close()
	})
	out, _ = io.Copy(radio, idleLimited{wire})
	_ = radio.Close()
	inward.Wait()
	return in, out
}

// idleLimited is a connection whose Read fails if it stays idle for too long.
type idleLimited struct{ conn net.Conn }

func (w idleLimited) Read(buffer []byte) (int, error) {
	_ = w.conn.SetDeadline(time.Now().Add(idleMax)) // The read reports a closed connection.
	return w.conn.Read(buffer[:min(len(buffer), burstBytes)])
}

// rateLimited is a writer that waits as long as is needed to keep to a rate.
type rateLimited struct {
	ctx     context.Context
	to      io.Writer
	limiter *rate.Limiter
}

func (p rateLimited) Write(data []byte) (int, error) {
	if err := p.limiter.WaitN(p.ctx, len(data)); err != nil {
		return 0, err
	}
	return p.to.Write(data)
}
