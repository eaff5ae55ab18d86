package pane

import (
	"lab7720/internal/bench"
	"lab7720/tui/internal/screen"
	"lab7720/tui/internal/view"
)

// Mark is a sign for some frames. Each sign has the same meaning in every plot and table.
type Mark struct {
	Sign  rune
	Name  string
	Style screen.Style
	Holds func(*bench.Row) bool
}

// TroubleMark is for a mismatch, an overrun or a fault: what fails the verdict.
func TroubleMark() Mark { return Mark{'×', "trouble", screen.Bad, (*bench.Row).Troubled} }

// DoubtMark is for a frame of which the standard is itself unsure.
func DoubtMark(c *view.Console) Mark { return Mark{'?', "doubt", screen.Dim, c.Status.Doubts} }

// DisagreementMark is for a pitch that is off the standard or, if there is a
// baseline, that is not the baseline's.
func DisagreementMark(c *view.Console) Mark {
	if column, found := c.Status.BaselineColumn(); found {
		return Mark{'≠', "changed", screen.Changed, func(row *bench.Row) bool { return row.HasAudio && row.Hz != row.Detected[column] }}
	}
	disagrees := c.Status.Disagreement()
	return Mark{'!', "off", screen.Changed, func(row *bench.Row) bool { return !c.Status.Doubts(row) && disagrees(row, row.Hz) }}
}

// PlotHelp explains what all plots of contours share.
const PlotHelp = "In the plot × marks a mismatch, overrun or fault, and ? a frame that " + bench.Yardstick + " doubts; " +
	"▴ and ▾ stand for a pitch beyond the axis. A click on the plot or on a row goes to that frame."
