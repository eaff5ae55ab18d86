package tui

import "lab7720/tui/internal/screen"

type linkView struct{}

func (*linkView) title() string { return "Link" }

func (*linkView) bindings(*console) []binding { return nil }

func (*linkView) draw(_ *console, area screen.Area) {
	area.Box("Link").Message("Not built yet", screen.Dim)
}
