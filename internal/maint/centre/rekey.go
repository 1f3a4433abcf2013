package centre

import (
	"context"
	"fmt"
	"time"

	"github.com/cabwatch/cabwatch/internal/maint/keys"
	"github.com/cabwatch/cabwatch/internal/maint/protocol"
)

// Rekey replaces the keys of all three devices, the centre's in dir. The centre takes up its new
// keys only once both others have stored theirs, and they drop their old ones only when it calls
// with the new: wherever this is interrupted, the centre's key file opens both.
func (c *Centre) Rekey(ctx context.Context, dir string, expiry time.Time) error {
	next, err := keys.Generate(c.Ring.Target(), expiry)
	if err != nil {
		return err
	}
	request := protocol.Request{Job: protocol.JobRekey, KeyFile: next[keys.DMI].Encode()}
	err = c.do(ctx, request, func(session *protocol.Session) error {
		if _, err := protocol.Expect[protocol.KeysStored](session); err != nil {
			return err
		}
		if err := c.rekeyBridge(ctx, next[keys.Bridge]); err != nil {
			return err
		}
		return next[keys.Centre].Save(dir)
	})
	if err != nil {
		return fmt.Errorf("%w; the old keys stay in use", err)
	}
	c.Ring = next[keys.Centre]
	if _, _, err := c.Status(ctx); err != nil {
		return fmt.Errorf("the new keys are in place, but the old ones also work until maint status has succeeded once: %w", err)
	}
	return nil
}

func (c *Centre) rekeyBridge(ctx context.Context, ring *keys.Ring) error {
	return c.withBridge(ctx, protocol.BridgeKeys, func(session *protocol.Session) error {
		if err := session.Send(protocol.Request{Job: protocol.JobRekey, KeyFile: ring.Encode()}); err != nil {
			return err
		}
		_, err := protocol.Expect[protocol.KeysStored](session)
		return err
	})
}
