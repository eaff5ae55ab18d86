// Package pane draws the panes that more than one view shows.
package pane

import (
	"lab7720/tui/internal/screen"
	"lab7720/tui/internal/view"
)

const (
	// RoomyWidth and RoomyHeight are the size from which a view spreads out.
	RoomyWidth, RoomyHeight = 130, 32
	// ChipRows is the height inside a box of registers.
	ChipRows = 7
)

// DrawSignal plots values about zero, scaled to fit but never beyond quietest,
// so that the noise of a pause does not look like speech.
func DrawSignal[N int16 | float32 | float64](area screen.Area, values []N, quietest float64, style screen.Style) {
	curve, largest := view.Floats(values)
	largest = max(largest, quietest)
	screen.Plot{Area: area, Right: float64(len(curve) - 1), Bottom: -largest, Top: largest}.Curve(0, curve, style)
}
