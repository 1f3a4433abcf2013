package protocol

import (
	"encoding/binary"
	"encoding/json"
	"errors"
	"io"
	"net"
	"os"
	"slices"
	"time"
)

// A frame is one byte of kind, four of length (big-endian), and the body.
const (
	headerBytes  = 5
	bodyBytesMax = 1 << 20

	// ChunkBytes fills one TLS record of the low layer, with both layers' overhead.
	ChunkBytes = 16<<10 - 64
)

// The time-outs.
const (
	// Silence is how long a handshake or the next message may take.
	Silence = 15 * time.Second
	// DiskWork is how long the DMI may take to read a whole bundle back.
	DiskWork = 2 * time.Minute

	endWait = 3 * time.Second
)

// Session exchanges messages over an authenticated connection. Every error that it gives is an End.
// It is not safe for concurrent use.
type Session struct {
	Class Class
	// Patience is how long to wait for the peer.
	Patience time.Duration

	conn    net.Conn
	peer    string
	in, out []byte
	over    bool // the peer has ended the session, or is out of reach
}

// Send sends one message.
func (s *Session) Send(message Message) error {
	body, err := json.Marshal(message)
	if err != nil {
		return Endf(Refused, "a message cannot be encoded: %v", err)
	}
	return s.send(message.kind(), body)
}

// SendChunk sends a piece of a bundle's contents.
func (s *Session) SendChunk(chunk []byte) error { return s.send(kindChunk, chunk) }

func (s *Session) send(kind kind, body []byte) error {
	s.out = binary.BigEndian.AppendUint32(append(s.out[:0], byte(kind)), uint32(len(body)))
	s.out = append(s.out, body...)
	_ = s.conn.SetWriteDeadline(time.Now().Add(s.Patience)) // The write reports a closed connection.
	if _, err := s.conn.Write(s.out); err != nil {
		s.over = true
		return s.broken(err)
	}
	return nil
}

// Expect receives the next message, which must be an M.
func Expect[M Message](s *Session) (message M, err error) {
	body, err := s.receive(message.kind())
	if err == nil && json.Unmarshal(body, &message) != nil {
		err = Endf(Refused, "the %s sent a message that cannot be read", s.peer)
	}
	return message, err
}

// ExpectChunk receives a chunk, which is valid until the next message is received.
func (s *Session) ExpectChunk() ([]byte, error) { return s.receive(kindChunk) }

func (s *Session) receive(wanted kind) ([]byte, error) {
	_ = s.conn.SetReadDeadline(time.Now().Add(s.Patience)) // The read reports a closed connection.
	found, err := s.readFrame()
	switch {
	case err != nil:
		return nil, err
	case found == kindEnd:
		end := Endf(Broken, "the %s ended the session", s.peer)
		_ = json.Unmarshal(s.in, &end) // The reason above stands in for one that cannot be read.
		return nil, end
	case found != wanted:
		return nil, Endf(Refused, "the %s sent message %d where %d was due", s.peer, found, wanted)
	}
	return s.in, nil
}

func (s *Session) readFrame() (kind, error) {
	var header [headerBytes]byte
	if _, err := io.ReadFull(s.conn, header[:]); err != nil {
		return 0, s.broken(err)
	}
	length := binary.BigEndian.Uint32(header[1:])
	if length > bodyBytesMax {
		return 0, Endf(Refused, "the %s sent a message of %d bytes, over the limit of %d", s.peer, length, bodyBytesMax)
	}
	s.in = slices.Grow(s.in[:0], int(length))[:length]
	if _, err := io.ReadFull(s.conn, s.in); err != nil {
		return 0, s.broken(err)
	}
	s.over = s.over || kind(header[0]) == kindEnd
	return kind(header[0]), nil
}

func (s *Session) broken(err error) End {
	if errors.Is(err, os.ErrDeadlineExceeded) {
		return Endf(Broken, "the %s was silent for %s", s.peer, s.Patience)
	}
	s.over = true
	return explain(err, s.peer)
}

// End tells the peer the outcome of the job and closes the connection. It first reads what is
// still under way, for closing on unread data could make the peer lose the reason.
func (s *Session) End(outcome error) {
	s.Patience = endWait
	if !s.over && s.Send(EndOf(outcome)) == nil {
		_ = s.conn.SetReadDeadline(time.Now().Add(endWait))
		for err := error(nil); err == nil && !s.over; {
			_, err = s.readFrame()
		}
	}
	s.over = true
	_ = s.conn.Close()
}

// Tunnel ends the session and returns its connection, which then carries the session from centre to DMI.
func (s *Session) Tunnel() net.Conn {
	_ = s.conn.SetDeadline(time.Time{})
	s.over = true
	return s.conn
}
