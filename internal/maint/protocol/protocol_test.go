package protocol

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"net"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/cabwatch/cabwatch/internal/maint/bundle"
	"github.com/cabwatch/cabwatch/internal/maint/keys"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func wantEnd(t *testing.T, err error, cause Cause, reason string) End {
	t.Helper()
	end, is := errors.AsType[End](err)
	if !is || end.Cause != cause || !strings.Contains(end.Reason, reason) {
		t.Errorf("got %#v, want the cause %s and %q", err, cause, reason)
	}
	return end
}

func TestAddressesDefaultToLoopbackAndAreChecked(t *testing.T) {
	if got := must(Addresses(":1, [::1]:2", 2)); !slices.Equal(got, []string{"127.0.0.1:1", "[::1]:2"}) {
		t.Errorf("got %q", got)
	}
	for list, want := range map[string]string{"17110": "HOST:PORT", ":65536": "HOST:PORT", "": "HOST:PORT", ":1,:2,:3": "at most 2"} {
		if _, err := Addresses(list, 2); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want %q", list, err, want)
		}
	}
}

// sessionReading is a session whose peer sends some bytes and hangs up.
func sessionReading(t *testing.T, sent []byte) *Session {
	near, far := net.Pipe()
	t.Cleanup(func() { _ = near.Close() })
	go func() {
		_, _ = far.Write(sent) // The session may stop reading early.
		_ = far.Close()
	}()
	return &Session{Patience: Silence, conn: near, peer: "DMI"}
}

func frame(of kind, body string) []byte {
	return append(binary.BigEndian.AppendUint32([]byte{byte(of)}, uint32(len(body))), body...)
}

func TestAMessageThatIsNotTheExpectedOneEndsTheSessionWithAReason(t *testing.T) {
	stored := Stored{}.kind()
	if got := must(Expect[Stored](sessionReading(t, frame(stored, `{"bytes":7,"later":1}`)))); got.Bytes != 7 {
		t.Errorf("got %+v", got)
	}
	for _, c := range []struct {
		sent   []byte
		cause  Cause
		reason string
	}{
		{nil, Broken, "connection to the DMI was lost"},
		{frame(stored, "{}")[:6], Broken, "was lost"},
		{frame(stored, "{"), Refused, "cannot be read"},
		{frame(kindChunk, "{}"), Refused, "was due"},
		{[]byte{byte(stored), 0xFF, 0, 0, 0}, Refused, "over the limit"},
		{frame(kindEnd, `{"cause":"busy","reason":"later"}`), Busy, "later"},
		{frame(kindEnd, "{"), Broken, "the DMI ended the session"},
	} {
		_, err := Expect[Stored](sessionReading(t, c.sent))
		_ = wantEnd(t, err, c.cause, c.reason)
	}
}

func TestASilentPeerIsGivenUp(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		near, _ := net.Pipe()
		_, err := Expect[Welcome](&Session{Patience: Silence, conn: near, peer: "bridge"})
		_ = wantEnd(t, err, Broken, "the bridge was silent for 15s")
	})
}

func TestTheOutcomeOfAJobBecomesItsEnd(t *testing.T) {
	for outcome, want := range map[error]End{
		nil:    {Cause: Done, Reason: "the session is over"},
		io.EOF: {Cause: Refused, Reason: "EOF"},
		fmt.Errorf("then %w", Endf(Busy, "wait")):    {Cause: Busy, Reason: "then wait"},
		fmt.Errorf("dmi.toml %w", bundle.ErrAltered): {Cause: Refused, Reason: "dmi.toml is altered", Altered: true},
	} {
		if got := EndOf(outcome); got != want {
			t.Errorf("%v gives %#v, want %#v", outcome, got, want)
		}
	}
}

// serve runs a DMI's server for diagnostics on a free loopback port. Each session sends back the
// first chunk that it gets. It returns the centre's keys and a function that connects.
func serve(t *testing.T) (centre *keys.Ring, connect func() net.Conn) {
	generation, dir := must(keys.Generate("test", time.Now().Add(time.Hour))), t.TempDir()
	if err := generation.Save(dir); err != nil {
		t.Fatal(err)
	}
	server := &Server{Keys: must(keys.Hold(dir, keys.DMI)), Classes: []Class{Diagnostics}, Refused: func(net.Addr, error) {}}
	server.Handle = func(_ context.Context, session *Session) {
		_ = session.Send(Welcome{}) // A failure shows in the next call.
		chunk, err := session.ExpectChunk()
		if err == nil {
			err = session.SendChunk(chunk)
		}
		session.End(err)
	}
	listener, served := must(net.Listen("tcp", "127.0.0.1:0")), make(chan struct{})
	go func() {
		server.Serve(t.Context(), listener)
		close(served)
	}()
	t.Cleanup(func() { <-served })
	return generation[keys.Centre], func() net.Conn {
		conn := must(DialTCP(t.Context(), listener.Addr().String()))
		t.Cleanup(func() { _ = conn.Close() })
		return conn
	}
}

func TestASessionCarriesAChunkAndItsEnd(t *testing.T) {
	centre, connect := serve(t)
	session, chunk := must(Call(connect(), centre, keys.DMI, Diagnostics)), bytes.Repeat([]byte{7}, ChunkBytes)
	if err := session.SendChunk(chunk); err != nil || !bytes.Equal(must(session.ExpectChunk()), chunk) {
		t.Errorf("the chunk did not come back: %v", err)
	}
	_, err := session.ExpectChunk()
	_ = wantEnd(t, err, Done, "over")
}

func TestACallWithOtherKeysOrAnotherClassIsRefused(t *testing.T) {
	centre, connect := serve(t)
	other := must(keys.Generate("other", time.Now().Add(time.Hour)))[keys.Centre]
	_, err := Call(connect(), other, keys.DMI, Diagnostics)
	if end := wantEnd(t, err, Refused, "certificate is unknown here"); end.Stranger.Generation != centre.Generation() {
		t.Errorf("the DMI is taken for %+v", end.Stranger)
	}
	_, err = Call(connect(), centre, keys.Bridge, Diagnostics)
	_ = wantEnd(t, err, Refused, "bridge's certificate")
	_, err = Call(connect(), centre, keys.DMI, Change)
	_ = wantEnd(t, err, Refused, "another version")
}

func TestTheServerBoundsItsSessions(t *testing.T) {
	centre, connect := serve(t)
	for range sessionsMax {
		must(Call(connect(), centre, keys.DMI, Diagnostics))
	}
	_, err := Call(connect(), centre, keys.DMI, Diagnostics)
	_ = wantEnd(t, err, Busy, "try again later")
}

func TestIdleConnectionsKeepNoCentreOut(t *testing.T) {
	centre, connect := serve(t)
	for range unauthenticatedMax + 1 {
		connect()
	}
	if _, err := Call(connect(), centre, keys.DMI, Diagnostics); err != nil {
		t.Error(err)
	}
}
