package screen

import (
	"strings"
	"testing"

	"github.com/charmbracelet/x/ansi"
	"pgregory.net/rapid"

	"lab7720/internal/testkit/testenv"
)

func TestAnyTextKeepsTheGridAndStaysText(t *testing.T) {
	alphabet := rapid.SampledFrom([]rune("a 한\u1112\u1161\u0301\x1b[\x07\u009b\u202e\t\n│é"))
	testenv.Check(t, func(t *rapid.T) {
		var s Screen
		area := s.Reset(12, 2)
		for range 3 {
			area.Text(rapid.IntRange(-3, 13).Draw(t, "x"), 0, rapid.StringOf(alphabet).Draw(t, "text"), Plain)
		}
		lines := strings.Split(s.Render(new(Theme)), "\n")
		if len(lines) != 2 || Width(lines[0]) != 12 || strings.ContainsAny(lines[0], "\x1b\x07\u009b\u202e") {
			t.Fatalf("drew %q", lines)
		}
	})
}

func TestWrapLosesNothingAndFits(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		text := rapid.StringOf(rapid.SampledFrom([]rune("ab 한…"))).Draw(t, "text")
		width := rapid.IntRange(2, 9).Draw(t, "width")
		lines := Wrap(text, width)
		for _, line := range lines {
			if Width(line) > width {
				t.Fatalf("%q is wider than %d", line, width)
			}
		}
		if got := strings.Join(lines, ""); strings.ReplaceAll(got, " ", "") != strings.ReplaceAll(text, " ", "") {
			t.Fatalf("%q became %q", text, lines)
		}
	})
}

func TestBoxesJoin(t *testing.T) {
	var s Screen
	upper, lower := s.Reset(13, 5).PanesDown(1)
	left, right := upper.PanesAcross(7)
	left.Box("한")
	right.Box("")
	lower.Box("b").Text(0, 0, "clipped at the edge", Plain)
	want := "╭ 한 ───┬───╮\n│       │   │\n├ b ────┴───┤\n│clipped at │\n╰───────────╯"
	if got := ansi.Strip(s.Render(NewTheme(true))); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestCurve(t *testing.T) {
	var s Screen
	Plot{Area: s.Reset(2, 1), Right: 3, Top: 3}.Curve(0, []float64{0, 1, 2, 3}, Plain)
	if got := s.Render(new(Theme)); got != "⡠⠊" {
		t.Errorf("a rising line is %q", got)
	}
}
