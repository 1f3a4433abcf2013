package tui

import (
	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/internal/host/audio"
	"github.com/cabwatch/cabwatch/internal/run/bench"
)

// speaker makes the DMI's sounder audible.
type speaker struct{ player *audio.Player }

// newSpeaker takes the terminal's bell, for a player that has no other way.
func newSpeaker(bell func()) *speaker { return &speaker{audio.Start(bell)} }

func (s *speaker) close() { s.player.Close() }

// play follows the most urgent sound of any DMI. A nil speaker is silent.
func (s *speaker) play(snapshot *bench.Snapshot) {
	if s == nil {
		return
	}
	for i := range snapshot.DMIs {
		if d := &snapshot.DMIs[i].Diagnostics; d.Sound != board.Silence {
			s.player.SetVolume(d.Preferences.Volume)
		}
	}
	s.player.Play(audible(snapshot))
}

// audible is silence while the demo's clock stands, or a warning would sound for ever.
func audible(snapshot *bench.Snapshot) (sound board.Sound) {
	if p := snapshot.Playback; p != nil && (p.Paused || p.Ended) {
		return board.Silence
	}
	for i := range snapshot.DMIs {
		if s := snapshot.DMIs[i].Diagnostics.Sound; s%board.Click > sound%board.Click || sound == board.Silence {
			sound = s // The click is the least urgent.
		}
	}
	return sound
}
