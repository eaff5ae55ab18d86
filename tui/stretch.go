package tui

import "lab7720/tui/internal/screen"

type stretchView struct{}

func (*stretchView) title() string { return "Stretch" }

func (*stretchView) bindings(*console) []binding { return nil }

func (*stretchView) draw(_ *console, area screen.Area) {
	area.Box("Stretch").Message("Not built yet", screen.Dim)
}
