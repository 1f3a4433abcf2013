package centre

import (
	"bytes"
	"context"
	"crypto/ed25519"
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/cabwatch/cabwatch/internal/maint/bundle"
	"github.com/cabwatch/cabwatch/internal/maint/keys"
	"github.com/cabwatch/cabwatch/internal/maint/protocol"
)

// BundleFile is a bundle that is open for sending. The DMI checks it, not the centre.
type BundleFile struct {
	file     *os.File
	head     bundle.Head
	contents *io.SectionReader
}

// OpenBundle opens the bundle at path.
func OpenBundle(path string) (*BundleFile, error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, err
	}
	if !info.Mode().IsRegular() {
		return nil, fmt.Errorf("%s is not a plain file: give a bundle that maint pack made", path)
	}
	bundleFile := &BundleFile{}
	if bundleFile.file, err = os.Open(path); err != nil {
		return nil, err
	}
	if bundleFile.head, err = bundle.ReadHead(bundleFile.file); err != nil {
		bundleFile.Close()
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	start := int64(len(bundleFile.head))
	bundleFile.contents = io.NewSectionReader(bundleFile.file, start, info.Size()-start)
	return bundleFile, nil
}

// Close closes the file.
func (p *BundleFile) Close() { _ = p.file.Close() }

// resumeAt gives where to go on: after what the DMI holds, if that is how this bundle starts.
func (p *BundleFile) resumeAt(held protocol.Held) int64 {
	hash := sha256.New()
	n, err := io.Copy(hash, io.NewSectionReader(p.contents, 0, held.Bytes))
	if err != nil || n != held.Bytes || !bytes.Equal(hash.Sum(nil), held.SHA256) {
		return 0
	}
	return held.Bytes
}

// upload is one bundle on its way, over as many sessions as that takes.
type upload struct {
	*Centre
	bundleFile *BundleFile
	watch      func(Progress)
	progress   time.Time // when the DMI last stored a byte that it had not before
	furthest   int64
	allSent    bool // the DMI may have switched
}

// Upload sends a bundle, resuming after breaks, and gives the DMI's status once the new version has
// passed Start-up. It calls watch for every chunk.
func (c *Centre) Upload(ctx context.Context, bundleFile *BundleFile, watch func(Progress)) (protocol.Status, error) {
	u := &upload{Centre: c, bundleFile: bundleFile, watch: watch}
	for said := ""; ; {
		version, err := u.attempt(ctx)
		if err == nil {
			c.Say("the DMI has checked version %s and restarts to try it", version)
			return c.awaitVersion(ctx, version)
		}
		if !temporary(err) || u.progress.IsZero() {
			return protocol.Status{}, err
		}
		if time.Since(u.progress) > c.Patience {
			return protocol.Status{}, fmt.Errorf("%w; upload again to resume", err)
		}
		if said != err.Error() {
			said = err.Error()
			c.Say("%s; trying to resume", said)
		}
		if u.allSent {
			if status, decided, err := u.outcome(ctx); decided {
				return status, err
			}
		}
		if protocol.Pause(ctx, retryPause) != nil {
			return protocol.Status{}, cancelled
		}
	}
}

// outcome finds out whether the DMI switched although its answer was lost.
func (u *upload) outcome(ctx context.Context) (status protocol.Status, decided bool, err error) {
	if status, err = u.awaitSettled(ctx); err != nil {
		return status, true, err
	}
	manifest, err := u.head().Open(verifier(u.Ring), u.bundleFile.contents.Size())
	return status, err != nil || status.Slots.Running.Version == manifest.Version, err
}

// head is the bundle's own, or the same manifest under this DMI's key if the centre's present key has
// signed it. So one bundle serves a fleet, and one that replaced keys have signed gains nothing.
func (u *upload) head() bundle.Head {
	manifest, err := u.bundleFile.head.Open(verifier(u.Fleet.Main()), u.bundleFile.contents.Size())
	if err != nil {
		return u.bundleFile.head
	}
	return bundle.Sign(manifest, u.Ring.Signer)
}

func verifier(ring *keys.Ring) ed25519.PublicKey { return ring.Signer.Public().(ed25519.PublicKey) }

func (u *upload) attempt(ctx context.Context) (bundle.Version, error) {
	var switched protocol.Switched
	fill := func(request *protocol.Request) error {
		request.Head, request.ContentBytes = u.head(), u.bundleFile.contents.Size()
		return nil
	}
	err := u.do(ctx, order{protocol.JobUpload, fill}, func(session *protocol.Session) error {
		held, err := afterDiskWork[protocol.Held](session)
		if err != nil {
			return err
		}
		if err := u.transfer(ctx, session, u.bundleFile.resumeAt(held)); err != nil {
			if temporary(err) {
				u.nextRoute()
			}
			return err
		}
		switched, err = afterDiskWork[protocol.Switched](session)
		return err
	})
	return switched.Version, err
}

func afterDiskWork[M protocol.Message](session *protocol.Session) (M, error) {
	session.Patience = protocol.DiskWork
	defer func() { session.Patience = protocol.Silence }()
	return protocol.Expect[M](session)
}
