package tui

import "lab7720/tui/internal/screen"

type debugView struct{}

func (*debugView) title() string { return "Debug" }

func (*debugView) bindings(*console) []binding { return nil }

func (*debugView) draw(_ *console, area screen.Area) {
	area.Box("Debug").Message("Not built yet", screen.Dim)
}
