package tui

import (
	"strings"
	"testing"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/colorprofile"

	"github.com/cabwatch/cabwatch/internal/dev/testsize"
)

func TestTheGalleryPagesRoundAndFitsTheTerminal(t *testing.T) {
	a := Gallery{First: "mode-ad"}.galleryScreen(colorprofile.NoTTY)
	a.Update(tea.WindowSizeMsg{Width: 80, Height: 24})
	for _, step := range []struct{ key, want string }{
		{"x", "mode-ad"}, {"left", "mode-fs"}, {"left", "window-hourglass"}, {"l", "Hauptmenü"}, {"home", "mode-fs"}, {"right", "mode-ad"},
	} {
		a.press(step.key)
		if screen := a.View().Content; !strings.Contains(screen, step.want) || strings.Count(screen, "\n") >= 24 {
			t.Fatalf("after %s, want %s in 24 rows:\n%s", step.key, step.want, screen)
		}
	}
	if a.Update(tea.WindowSizeMsg{Width: 79, Height: 24}); !strings.Contains(a.View().Content, "too small") {
		t.Error("a picture is cut")
	}
}

func TestEveryPageHasAnASCIIFormInEveryLanguage(t *testing.T) {
	testsize.SkipIfShort(t)
	for g := (Gallery{ASCII: true}); g.Layout.Language.String() != "?"; g.Layout.Language++ {
		var text strings.Builder
		g.Layout.Compact = true
		if err := g.Print(&text); err != nil {
			t.Fatal(err)
		}
		plain := g
		plain.ASCII = false
		var original strings.Builder
		_ = plain.Print(&original)
		if strings.ContainsFunc(text.String(), func(r rune) bool { return r > '~' }) || strings.Count(text.String(), "?") != strings.Count(original.String(), "?") {
			t.Errorf("in %v, a character has no stand-in", g.Layout.Language)
		}
	}
}
