package port

import (
	"context"
	"errors"
	"fmt"

	"github.com/cabwatch/cabwatch/internal/maint/bundle"
	"github.com/cabwatch/cabwatch/internal/maint/protocol"
	"github.com/cabwatch/cabwatch/internal/maint/slots"
)

// change is one job that needs Configuration mode. Whatever can be refused without that mode is
// refused first, so that the driver keeps the picture.
type change struct {
	*port
	session  *protocol.Session
	request  protocol.Request
	switched bool
}

func (c *change) do(ctx context.Context) error {
	switch c.request.Job {
	case protocol.JobUpload:
		return c.upload(ctx)
	case protocol.JobRollback:
		return c.rollback(ctx)
	case protocol.JobRekey:
		return c.rekey(ctx)
	}
	return fmt.Errorf("this DMI does not know the job %q", c.request.Job)
}

// upload checks a bundle's signature and version, brings the DMI into Configuration mode, and only then
// receives and installs the files.
//
// Implements: SR-33, SR-34.
func (c *change) upload(ctx context.Context) error {
	manifest, err := c.admit()
	if err != nil {
		return err
	}
	if err := c.display.Configure(ctx); err != nil {
		return err
	}
	staging, err := c.store.Stage(manifest)
	if err != nil {
		return err
	}
	if err := c.install(staging, manifest); err != nil {
		// After an interruption the transfer can resume. A bad bundle or a full disk is cleared up.
		if _, interrupted := errors.AsType[protocol.End](err); !interrupted {
			staging.Discard()
		}
		return err
	}
	return c.announce(manifest.Version)
}

func (c *change) admit() (bundle.Manifest, error) {
	ring := c.keys.Current()
	manifest, err := c.request.Head.Open(ring.Verifier, c.request.ContentBytes)
	if err != nil {
		return manifest, err
	}
	if err := manifest.Fits(ring.Target()); err != nil {
		return manifest, err
	}
	return manifest, c.store.Status().Admits(manifest.Version)
}

func (c *change) install(staging *slots.Staging, manifest bundle.Manifest) error {
	offset, err := c.agreeOffset(staging)
	if err != nil {
		return err
	}
	c.display.Log(Note{"receiving", fmt.Sprintf("version %s from byte %d of %d", manifest.Version, offset, manifest.Files.Bytes())})
	if err := staging.Fill(offset, &chunks{change: c, received: offset, total: manifest.Files.Bytes()}); err != nil {
		return err
	}
	c.display.Log(Note{"checking", "version " + manifest.Version.String()})
	checked, err := staging.Check(c.display.Validate)
	if err != nil {
		return err
	}
	if err := c.progress(100); err != nil {
		return err
	}
	return checked.Switch(c.display.Linked())
}

func (c *change) agreeOffset(staging *slots.Staging) (int64, error) {
	held, digest, err := staging.Held()
	if err != nil {
		return 0, err
	}
	if err := c.session.Send(protocol.Held{Bytes: held, SHA256: digest}); err != nil {
		return 0, err
	}
	begin, err := protocol.Expect[protocol.Begin](c.session)
	if err == nil && begin.Offset != 0 && begin.Offset != held {
		err = fmt.Errorf("the transfer cannot start at byte %d: the DMI holds %d", begin.Offset, held)
	}
	return begin.Offset, err
}

func (c *change) progress(percent int) error {
	if err := c.display.Progress(percent); err != nil {
		return protocol.Endf(protocol.Refused, "%v; upload again to resume", err)
	}
	return nil
}

func (c *change) announce(version bundle.Version) error {
	c.switched = true
	c.display.Log(Note{"switched", "restarting to try version " + version.String()})
	return c.session.Send(protocol.Switched{Version: version})
}

func (c *change) rollback(ctx context.Context) error {
	if err := c.store.Status().AdmitsRollback(); err != nil {
		return err
	}
	if err := c.display.Configure(ctx); err != nil {
		return err
	}
	version, err := c.store.Rollback(c.display.Linked())
	if err != nil {
		return err
	}
	return c.announce(version)
}

// rekey stores the next keys, and keeps other centres out until this one has served the bridge too.
func (c *change) rekey(ctx context.Context) error {
	if err := c.display.Configure(ctx); err != nil {
		return err
	}
	if err := c.keys.Offer(c.request.KeyFile); err != nil {
		return err
	}
	c.display.Log(Note{"keys", "stored the next keys"})
	if err := c.session.Send(protocol.KeysStored{}); err != nil {
		return err
	}
	if _, err := protocol.Expect[protocol.End](c.session); protocol.EndOf(err).Cause != protocol.Done {
		return err
	}
	return nil
}

// chunks reads a bundle's contents from the session, and answers each chunk.
type chunks struct {
	*change
	received, total int64
	unread          []byte
}

func (c *chunks) Read(buffer []byte) (int, error) {
	if len(c.unread) == 0 {
		if err := c.next(); err != nil {
			return 0, err
		}
	}
	n := copy(buffer, c.unread)
	c.unread = c.unread[n:]
	return n, nil
}

func (c *chunks) next() (err error) {
	if c.unread, err = c.session.ExpectChunk(); err != nil {
		return err
	}
	if c.received += int64(len(c.unread)); len(c.unread) == 0 || c.received > c.total {
		return errors.New("the centre sent an empty chunk, or more than the bundle holds")
	}
	if err := c.progress(int(100 * c.received / c.total)); err != nil {
		return err
	}
	return c.session.Send(protocol.Stored{Bytes: c.received})
}
