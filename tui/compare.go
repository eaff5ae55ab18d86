package tui

import "lab7720/tui/internal/screen"

type compareView struct{}

func (*compareView) title() string { return "Compare" }

func (*compareView) bindings(*console) []binding { return nil }

func (*compareView) draw(_ *console, area screen.Area) {
	area.Box("Compare").Message("Not built yet", screen.Dim)
}
