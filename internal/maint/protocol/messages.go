// Package protocol is what centre, bridge and DMI say to each other.
//
// Both safety layers are mutual TLS 1.3. The low one runs from centre to bridge. The high one runs
// inside it from centre to DMI, with keys that the bridge does not have, and its record layer
// authenticates and numbers every message. One session does one job:
//
//	centre                     DMI
//	                        ◄─ Welcome
//	Request ─►
//	                        ◄─ Status | Events | KeysStored | Switched (rollback) | Held (upload)
//	Begin, chunk, chunk … ─►◄─ Stored, Stored … Switched
//	End ─►                  ◄─ End (either side, at any time)
package protocol

import (
	"encoding/json"
	"time"

	"github.com/cabwatch/cabwatch/internal/maint/bundle"
	"github.com/cabwatch/cabwatch/internal/maint/slots"
)

// Class is a class of traffic. It is agreed in the TLS handshake and carries the protocol's version.
type Class string

// The classes.
const (
	Diagnostics Class = "cabwatch-diagnostics/1" // read-only
	Change      Class = "cabwatch-change/1"      // one session at a time
	BridgeKeys  Class = "cabwatch-bridge-keys/1" // ends at the bridge
)

// Job is what the centre wants.
type Job string

// The jobs, named as their commands.
const (
	JobStatus   Job = "status"
	JobLogs     Job = "logs"
	JobUpload   Job = "upload"
	JobRollback Job = "rollback"
	JobRekey    Job = "rekey"
)

// Class is the class of traffic that may carry the job to the DMI.
func (j Job) Class() Class {
	if j == JobStatus || j == JobLogs {
		return Diagnostics
	}
	return Change
}

type kind byte

const (
	kindEnd kind = iota + 1
	kindWelcome
	kindRequest
	kindStatus
	kindEvents
	kindKeysStored
	kindHeld
	kindBegin
	kindChunk
	kindStored
	kindSwitched
)

// Message is anything that travels as JSON.
type Message interface{ kind() kind }

// Welcome tells the centre that its certificate was accepted.
type Welcome struct{}

// Request opens a job.
type Request struct {
	Job          Job         `json:"job"`
	Head         bundle.Head `json:"head,omitempty"`
	ContentBytes int64       `json:"content_bytes,omitempty"`
	KeyFile      []byte      `json:"key_file,omitempty"`
}

// Status is the DMI's diagnosis of itself.
type Status struct {
	Diagnosis
	Target     string       `json:"target"`
	Keys       string       `json:"keys"` // their generation
	KeysExpiry time.Time    `json:"keys_expiry"`
	Slots      slots.Status `json:"slots"`
}

// Diagnosis is the part of the status that the display gives. Readings are by name, so that a
// centre can show those of a newer DMI.
type Diagnosis struct {
	Mode     string   `json:"mode"`
	Program  string   `json:"program"` // its version
	Settings Readings `json:"settings"`
	Tests    Readings `json:"tests"`
	Policy   Readings `json:"policy"`
	Link     Readings `json:"link"`
}

// Readings are the values of a diagnosis, by name, as text for people.
type Readings map[string]string

// EventsMax is how many events the DMI gives at most.
const EventsMax = 500

// Events are the latest lines of the DMI's log, oldest first.
type Events []json.RawMessage

// KeysStored says that the next generation will be accepted from now on.
type KeysStored struct{}

// Held says that the DMI is in Configuration, and what it has of this bundle's contents.
type Held struct {
	Bytes  int64  `json:"bytes"`
	SHA256 []byte `json:"sha256"`
}

// Begin says where the chunks start: at what is held, or at 0 if the centre's bundle differs there.
type Begin struct {
	Offset int64 `json:"offset"`
}

// Stored answers one chunk.
type Stored struct {
	Bytes int64 `json:"bytes"` // of the contents so far
}

// Switched says that the DMI is about to restart and try this version.
type Switched struct {
	Version bundle.Version `json:"version"`
}

func (Welcome) kind() kind    { return kindWelcome }
func (Request) kind() kind    { return kindRequest }
func (Status) kind() kind     { return kindStatus }
func (Events) kind() kind     { return kindEvents }
func (KeysStored) kind() kind { return kindKeysStored }
func (Held) kind() kind       { return kindHeld }
func (Begin) kind() kind      { return kindBegin }
func (Stored) kind() kind     { return kindStored }
func (Switched) kind() kind   { return kindSwitched }
