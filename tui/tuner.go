package tui

import "lab7720/tui/internal/screen"

type tunerView struct{}

func (*tunerView) title() string { return "Tuner" }

func (*tunerView) bindings(*console) []binding { return nil }

func (*tunerView) draw(_ *console, area screen.Area) {
	area.Box("Tuner").Message("Not built yet", screen.Dim)
}
