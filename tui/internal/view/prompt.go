package view

import (
	"strings"
	"unicode/utf8"

	"github.com/charmbracelet/bubbles/cursor"
	"github.com/charmbracelet/bubbles/textinput"
	tea "github.com/charmbracelet/bubbletea"

	"lab7720/tui/internal/screen"
)

const maxPromptLength = 4096

// Prompt reads one line in the footer.
type Prompt struct {
	label    string
	input    textinput.Model
	complete func(typed string) []string // whole lines that begin as typed; may be nil
	submit   func(line string) tea.Cmd

	History  []string // earlier lines, oldest first, for the arrow keys
	recalled int      // how far back in history the line is from
}

// Ask opens the prompt with some text already typed.
func (c *Console) Ask(label, text string, complete func(string) []string, submit func(string) tea.Cmd) {
	p := &Prompt{label: label, input: textinput.New(), complete: complete, submit: submit}
	p.input.CharLimit = maxPromptLength
	p.input.KeyMap.Paste.SetEnabled(false) // the terminal pastes; this would run a clipboard program
	p.input.Cursor.SetMode(cursor.CursorStatic)
	p.input.Focus()
	p.set(text)
	c.Prompt = p
}

func (p *Prompt) set(text string) {
	p.input.SetValue(text)
	p.input.CursorEnd()
}

// Pressed edits, submits or cancels the line.
func (p *Prompt) Pressed(c *Console, message tea.KeyMsg) tea.Cmd {
	switch message.Type {
	case tea.KeyEsc, tea.KeyCtrlC:
		c.Prompt = nil
	case tea.KeyEnter, tea.KeyCtrlJ:
		c.Prompt = nil
		return p.submit(p.input.Value())
	case tea.KeyTab:
		p.extend(c)
	case tea.KeyUp:
		p.recall(p.recalled + 1)
	case tea.KeyDown:
		p.recall(p.recalled - 1)
	default:
		p.input, _ = p.input.Update(message) // a static cursor asks for nothing
	}
	return nil
}

func (p *Prompt) recall(back int) {
	switch {
	case back < 0 || back > len(p.History):
		return
	case back == 0:
		p.set("")
	default:
		p.set(p.History[len(p.History)-back])
	}
	p.recalled = back
}

// extend types what all completions have in common, and lists the choices.
func (p *Prompt) extend(c *Console) {
	if p.complete == nil {
		return
	}
	choices := p.complete(p.input.Value())
	if len(choices) == 0 {
		return
	}
	common := choices[0]
	for _, choice := range choices {
		for !strings.HasPrefix(choice, common) {
			_, size := utf8.DecodeLastRuneInString(common)
			common = common[:len(common)-size]
		}
	}
	if len(common) >= len(p.input.Value()) {
		p.set(common)
	}
	if len(choices) > 1 {
		settled := strings.LastIndexAny(common, `/\ `) + 1
		words := make([]string, len(choices))
		for i, choice := range choices {
			words[i] = choice[settled:]
		}
		c.Notice = screen.Span{Text: strings.Join(words, "  "), Style: screen.Plain}
	}
}

// Draw shows the line, scrolled to its cursor.
func (p *Prompt) Draw(area screen.Area) {
	_, field := area.SplitLeft(area.Text(1, 0, p.label, screen.Key))
	text := []rune(p.input.Value() + " ")
	before, under := screen.Width(string(text[:p.input.Position()])), string(text[p.input.Position()])
	shift := min(field.Width-2-before, 0)
	field.Text(shift, 0, string(text), screen.Plain)
	field.Text(shift+before, 0, under, screen.Selected)
}
