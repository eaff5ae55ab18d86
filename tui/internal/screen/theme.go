package screen

import (
	"io"
	"strings"

	"github.com/charmbracelet/lipgloss"
	"github.com/muesli/termenv"
)

// Style is a role that text or a line plays.
type Style uint8

// The styles. Series to Series4 tell curves apart.
const (
	Plain Style = iota
	Dim
	Border
	Title
	Key
	Selected
	Changed
	Good
	Bad
	Series
	Series2
	Series3
	Series4
	styleCount
)

// Theme holds the escape sequences of each style.
type Theme struct {
	styles [styleCount]struct{ on, off string }
}

// NewTheme uses the terminal's own palette and text colour, so that it reads on
// light and dark backgrounds alike. Without colour, weight and inversion remain.
func NewTheme(colour bool) *Theme {
	renderer := lipgloss.NewRenderer(io.Discard)
	renderer.SetColorProfile(termenv.ANSI)
	plain := renderer.NewStyle()
	tinted := func(ansi termenv.ANSIColor) lipgloss.Style {
		if !colour {
			return plain
		}
		return plain.Foreground(lipgloss.ANSIColor(ansi))
	}
	theme := new(Theme)
	for role, style := range [styleCount]lipgloss.Style{
		Plain:    plain,
		Dim:      plain.Faint(true),
		Border:   plain.Faint(true),
		Title:    plain.Bold(true),
		Key:      tinted(termenv.ANSICyan).Bold(true),
		Selected: plain.Reverse(true),
		Changed:  tinted(termenv.ANSIMagenta).Bold(true),
		Good:     tinted(termenv.ANSIGreen),
		Bad:      tinted(termenv.ANSIRed).Bold(true),
		Series:   tinted(termenv.ANSICyan),
		Series2:  tinted(termenv.ANSIMagenta).Faint(!colour),
		Series3:  tinted(termenv.ANSIGreen).Faint(!colour),
		Series4:  tinted(termenv.ANSIBrightBlue).Faint(!colour),
	} {
		// Rendering each run of cells through lipgloss would take most of a redraw.
		theme.styles[role].on, theme.styles[role].off, _ = strings.Cut(style.Render("x"), "x")
	}
	return theme
}
