package protocol

import (
	"context"
	"errors"
	"net"
	"slices"
	"sync"
	"time"

	"github.com/cabwatch/cabwatch/internal/maint/keys"
	"golang.org/x/time/rate"
)

// The bounds on callers.
const (
	unauthenticatedMax  = 32 // connections that have yet to authenticate
	sessionsMax         = 8
	handshakesPerSecond = 100
)

// Server takes the centre's sessions, for the bridge and for the DMI.
type Server struct {
	Keys    *keys.Holder
	Classes []Class
	// Handle does one authenticated session, from the Welcome to the End.
	Handle func(ctx context.Context, session *Session)
	// Refused hears of callers that did not get a session, at most ten a second.
	Refused func(from net.Addr, reason error)

	mutex           sync.Mutex
	unauthenticated []net.Conn
	sessions        int
}

// Serve returns when ctx is done or the listener is closed, and all its sessions are over.
func (s *Server) Serve(ctx context.Context, listener net.Listener) {
	defer context.AfterFunc(ctx, func() { _ = listener.Close() })()
	var calls sync.WaitGroup
	defer calls.Wait()
	pace, reports := rate.NewLimiter(handshakesPerSecond, unauthenticatedMax), rate.NewLimiter(10, 10)
	for pace.Wait(ctx) == nil {
		conn, err := listener.Accept()
		if errors.Is(err, net.ErrClosed) {
			return
		}
		if err != nil {
			continue // The system is short of something, and pace slows the retries.
		}
		calls.Go(func() {
			if err := s.take(ctx, conn); err != nil && ctx.Err() == nil && reports.Allow() {
				s.Refused(conn.RemoteAddr(), err)
			}
		})
	}
}

func (s *Server) take(ctx context.Context, conn net.Conn) error {
	defer func() { _ = conn.Close() }()
	defer context.AfterFunc(ctx, func() { _ = conn.Close() })()
	s.arrive(conn)
	session, err := answer(conn, s.Keys, s.Classes...)
	s.forget(conn)
	if err != nil {
		return err
	}
	defer s.count(-1)
	if s.count(+1) > sessionsMax {
		err := Endf(Busy, "%d sessions are open already: try again later", sessionsMax)
		session.End(err)
		return err
	}
	s.Handle(ctx, session)
	return nil
}

// arrive records a connection that has yet to authenticate. If there are too many it closes the oldest, so
// that idle connections cannot keep a centre out.
func (s *Server) arrive(conn net.Conn) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if len(s.unauthenticated) == unauthenticatedMax {
		_ = s.unauthenticated[0].Close()
		s.unauthenticated = slices.Delete(s.unauthenticated, 0, 1)
	}
	s.unauthenticated = append(s.unauthenticated, conn)
}

func (s *Server) forget(conn net.Conn) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.unauthenticated = slices.DeleteFunc(s.unauthenticated, func(stranger net.Conn) bool { return stranger == conn })
}

func (s *Server) count(change int) int {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.sessions += change
	return s.sessions
}

// Pause waits for a while, or gives the error of ctx.
func Pause(ctx context.Context, duration time.Duration) error {
	select {
	case <-ctx.Done():
		return ctx.Err()
	case <-time.After(duration):
		return nil
	}
}
