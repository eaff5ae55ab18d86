package tui

import "lab7720/tui/internal/screen"

type modelView struct{}

func (*modelView) title() string { return "Model" }

func (*modelView) bindings(*console) []binding { return nil }

func (*modelView) draw(_ *console, area screen.Area) {
	area.Box("Model").Message("Not built yet", screen.Dim)
}
