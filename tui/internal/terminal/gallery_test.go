//go:build unix

package terminal

import (
	"testing"
	"unicode"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab"
	"github.com/cabwatch/cabwatch/internal/demo/gallery"
	"github.com/cabwatch/cabwatch/internal/dev/testsize"
)

// A glyph or a pair of colours that the guard's model refused would send a healthy DMI to Safe.
//
// Verifies: SR-37.
func TestEveryPageOfTheGalleryAndEveryFailurePictureReachesTheTerminalInEveryStyle(t *testing.T) {
	testsize.SkipIfShort(t)
	pages := gallery.Pages()
	everyStyle(t, func(r *rig, compact bool) {
		for n := range pages {
			layout := r.layout(compact)
			layout.Language = cab.Language(n % 4)
			var frame board.Frame
			pages[n].Draw(&frame, layout, 0)
			r.paints(t, r.pageFrom(&frame, layout))
			if len(r.objections) > 0 {
				t.Fatalf("%s, %+v: %v", pages[n].Name, r.style, r.objections)
			}
			if unicode.IsDigit(frame[cab.SpeedCell(&frame)].Glyph()) && r.model.ShowsNoSpeed() == nil {
				t.Fatalf("%s, %+v: the guard would not find the speed on a page that must have none", pages[n].Name, r.style)
			}
		}
		for cause := range cab.CauseSlowTerminal + 1 {
			r.paints(t, r.failurePage(cause, compact))
			if len(r.objections) > 0 || r.live {
				t.Fatalf("%s, %+v: %v", cause, r.style, r.objections)
			}
		}
	})
}
