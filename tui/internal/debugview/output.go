package debugview

import (
	"fmt"
	"slices"

	"lab7720/internal/bench/live"
	"lab7720/tui/internal/screen"
)

// outputPane shows the end of the transcript, or an earlier part.
type outputPane struct {
	long bool // it takes the source's place
	back int  // screen lines scrolled up
	seen int  // the transcript's length; anything new scrolls to the end
	area screen.Area
}

func (p *outputPane) scroll(lines int) { p.back = max(p.back-lines, 0) }

// wrapTail returns the end of a transcript as screen lines: at least count, if it has so many.
func wrapTail(transcript []live.Line, width, count int) (lines []screen.Span) {
	for i := len(transcript) - 1; i >= 0 && len(lines) < count; i-- {
		line := transcript[i]
		style := [...]screen.Style{live.Reply: screen.Plain, live.Typed: screen.Key, live.Failure: screen.Bad}[line.Kind]
		if line.Kind == live.Typed {
			line.Text = ":" + line.Text
		}
		for _, text := range slices.Backward(screen.Wrap(expandTabs(line.Text), width)) {
			lines = append(lines, screen.Span{Text: text, Style: style})
		}
	}
	slices.Reverse(lines)
	return lines
}

// replyRows counts the screen lines since the last command.
func replyRows(transcript []live.Line, width int) (rows int) {
	for i := len(transcript) - 1; i >= 0 && transcript[i].Kind != live.Typed; i-- {
		rows += len(screen.Wrap(expandTabs(transcript[i].Text), width))
	}
	return rows
}

func (p *outputPane) draw(area screen.Area, transcript []live.Line) {
	p.area = area
	inside := area.Box("Output")
	if len(transcript) != p.seen {
		p.seen, p.back = len(transcript), 0
	}
	if len(transcript) == 0 {
		inside.Message("Press : to type a command, such as help", screen.Dim)
		return
	}
	lines := wrapTail(transcript, inside.Width, p.back+inside.Height)
	p.back = min(p.back, max(len(lines)-inside.Height, 0))
	lines = lines[:len(lines)-p.back]
	for y, line := range lines[max(len(lines)-inside.Height, 0):] {
		inside.Spans(0, y, line)
	}
	switch above := replyRows(transcript, inside.Width) - inside.Height; {
	case p.back > 0:
		area.Caption(screen.Span{Text: fmt.Sprintf("%d more below: J scrolls", p.back), Style: screen.Changed})
	case above > 0 && p.long:
		area.Caption(screen.Span{Text: fmt.Sprintf("%d more above: K scrolls", above), Style: screen.Changed})
	case above > 0:
		area.Caption(screen.Span{Text: fmt.Sprintf("%d more above: K scrolls", above), Style: screen.Changed},
			screen.Span{Text: ", t enlarges", Style: screen.Changed})
	}
}
