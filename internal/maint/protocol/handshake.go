package protocol

import (
	"context"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"io"
	"net"
	"os"
	"strings"
	"time"

	"github.com/cabwatch/cabwatch/internal/maint/keys"
)

// Dialer opens a connection to an address.
type Dialer func(ctx context.Context, address string) (net.Conn, error)

// DialTCP is the Dialer of the real network.
func DialTCP(ctx context.Context, address string) (net.Conn, error) {
	dialer := net.Dialer{Timeout: 5 * time.Second}
	return dialer.DialContext(ctx, "tcp", address)
}

// Call authenticates the centre and peer to each other over conn, and returns the session once the peer
// has sent its Welcome. It closes conn if that fails.
//
// Implements: SR-36.
func Call(conn net.Conn, ring *keys.Ring, peer keys.Role, class Class) (*Session, error) {
	name := string(peer)
	if peer == keys.DMI {
		name = "DMI"
	}
	session, err := handshake(tls.Client(conn, ring.Calling(peer, string(class))), name)
	if err == nil {
		_, err = Expect[Welcome](session)
	}
	if err != nil {
		_ = conn.Close()
		return nil, err
	}
	return session, nil
}

// answer authenticates a centre that calls, and returns the session, which is of one of the classes. The
// caller sends the Welcome.
//
// Implements: SR-36.
func answer(conn net.Conn, holder *keys.Holder, classes ...Class) (*Session, error) {
	var protocols []string
	for _, class := range classes {
		protocols = append(protocols, string(class))
	}
	secured := tls.Server(conn, holder.Answering(protocols))
	session, err := handshake(secured, "centre")
	if err != nil {
		return nil, err
	}
	if err := holder.Admit(secured.ConnectionState()); err != nil {
		session.End(err)
		return nil, err
	}
	return session, nil
}

func handshake(conn *tls.Conn, peer string) (*Session, error) {
	session := &Session{Patience: Silence, conn: conn, peer: peer}
	_ = conn.SetDeadline(time.Now().Add(Silence)) // The handshake reports a closed connection.
	if err := conn.Handshake(); err != nil {
		return nil, session.broken(err)
	}
	if session.Class = Class(conn.ConnectionState().NegotiatedProtocol); session.Class == "" {
		return nil, Endf(Refused, "the %s does not speak the maintenance protocol", peer)
	}
	return session, nil
}

const sameKeys = "all three devices need keys from the same maint init or maint rekey"

// explain turns an error of the connection or of TLS into an End that says what to do.
func explain(err error, peer string) End {
	invalid, isInvalid := errors.AsType[x509.CertificateInvalidError](err)
	stranger, unverified := errors.AsType[*tls.CertificateVerificationError](err)
	_, system := errors.AsType[*os.SyscallError](err)
	// The alerts that a peer sends have no exported type.
	said := func(alert string) bool { return strings.Contains(err.Error(), alert) }
	switch {
	case isInvalid && invalid.Reason == x509.Expired:
		return Endf(Refused, "the %s's certificate has expired or is not yet valid (%s): check the clock, or make new keys with maint init", peer, invalid.Detail)
	case unverified:
		end := Endf(Refused, "the %s's certificate is unknown here: %s", peer, sameKeys)
		end.Stranger = keys.ClaimOf(stranger.UnverifiedCertificates[0])
		return end
	case said("expired certificate"):
		return Endf(Refused, "the %s says that our certificate has expired: check its clock, or make new keys with maint init", peer)
	case said("provide a certificate"):
		return Endf(Refused, "the caller has no certificate")
	case said("certificate"):
		return Endf(Refused, "our certificate is unknown to the %s: %s", peer, sameKeys)
	case said("application protocol"):
		return Endf(Refused, "the %s speaks another version of the maintenance protocol: use matching releases", peer)
	case said("bad record MAC"):
		return Endf(Broken, "traffic with the %s was altered, replayed or reordered on the way", peer)
	case system || errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, net.ErrClosed):
		return Endf(Broken, "the connection to the %s was lost", peer)
	}
	return Endf(Broken, "the connection to the %s failed: %v", peer, err)
}
