// Package port is the DMI's maintenance port: its end of the high safety layer.
package port

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"log/slog"
	"net"
	"time"

	"github.com/cabwatch/cabwatch/internal/maint/keys"
	"github.com/cabwatch/cabwatch/internal/maint/protocol"
	"github.com/cabwatch/cabwatch/internal/maint/slots"
)

// Display is the DMI that the port serves. Its methods are called from several goroutines, and
// none may hold up the cycle.
type Display interface {
	Diagnose() protocol.Diagnosis
	Events() protocol.Events
	// Configure asks for Configuration mode and waits for it. Its error says why it is refused.
	Configure(ctx context.Context) error
	// Progress shows the progress. It fails if the DMI is no longer in Configuration.
	Progress(percent int) error
	// Release withdraws what Configure asked for.
	Release()
	// Validate judges a configuration file.
	Validate(path string) error
	// Linked reports whether an EVC is connected.
	Linked() bool
	// Restart starts the DMI anew from the slots.
	Restart()
	// Log reports an event.
	Log(Note)
}

// Note is a maintenance event in the DMI's log.
type Note struct {
	Step   string
	Detail string
}

// Kind implements event.Body.
func (Note) Kind() string { return "maintenance" }

// Fields implements event.Body.
func (n Note) Fields() []slog.Attr {
	return []slog.Attr{slog.String("step", n.Step), slog.String("detail", n.Detail)}
}

// changeWait is how long a change waits for the one before it to end, whose centre may just have gone.
const changeWait = 500 * time.Millisecond

type port struct {
	display Display
	keys    *keys.Holder
	store   *slots.Store
	changes chan struct{} // holds a token while a session may change anything
}

// Serve answers the centre until ctx is done.
func Serve(ctx context.Context, listener net.Listener, display Display, holder *keys.Holder, store *slots.Store) {
	p := &port{display: display, keys: holder, store: store, changes: make(chan struct{}, 1)}
	server := &protocol.Server{
		Keys:    holder,
		Classes: []protocol.Class{protocol.Diagnostics, protocol.Change},
		Handle:  p.handle,
		Refused: func(_ net.Addr, reason error) { display.Log(Note{"refused", reason.Error()}) },
	}
	defer holder.WatchExpiry(func(warning string) { display.Log(Note{"expiry", warning}) })()
	server.Serve(ctx, listener)
}

func (p *port) handle(ctx context.Context, session *protocol.Session) {
	request, err := welcome(session)
	switch {
	case err != nil:
		session.End(err)
	case request.Job == protocol.JobStatus:
		session.End(session.Send(p.status()))
	case request.Job == protocol.JobLogs:
		session.End(session.Send(p.display.Events()))
	default:
		p.changeAlone(ctx, session, request)
	}
}

func welcome(session *protocol.Session) (protocol.Request, error) {
	if err := session.Send(protocol.Welcome{}); err != nil {
		return protocol.Request{}, err
	}
	request, err := protocol.Expect[protocol.Request](session)
	if err == nil && request.Job.Class() != session.Class {
		err = protocol.Endf(protocol.Refused, "a session of class %s cannot carry the job %q", session.Class, request.Job)
	}
	return request, err
}

func (p *port) status() protocol.Status {
	ring := p.keys.Current()
	slots := p.store.Status() // First, so that a confirmed trial is never shown with an earlier mode.
	return protocol.Status{
		Diagnosis: p.display.Diagnose(), Slots: slots,
		Target: ring.Target(), Keys: ring.Generation(), KeysExpiry: ring.Expiry(),
	}
}

func (p *port) changeAlone(ctx context.Context, session *protocol.Session, request protocol.Request) {
	select {
	case p.changes <- struct{}{}:
	case <-time.After(changeWait):
		session.End(p.logged(protocol.Endf(protocol.Busy, "another centre is changing this DMI: try again when it has finished")))
		return
	}
	job := change{port: p, session: session, request: request}
	err := p.logged(job.do(ctx))
	if job.switched {
		// The DMI stays in Configuration, and takes no other change, until it restarts.
		session.End(err)
		p.display.Restart()
		return
	}
	p.display.Release()
	<-p.changes
	session.End(err)
}

// logged logs a change that has failed, and adds the remedy to an error of the disk.
func (p *port) logged(err error) error {
	if _, ok := errors.AsType[*fs.PathError](err); ok {
		err = fmt.Errorf("the DMI's disk fails (%w): make room there and try again; it keeps its version", err)
	}
	if err != nil {
		end := protocol.EndOf(err)
		p.display.Log(Note{string(end.Cause), end.Reason})
	}
	return err
}
