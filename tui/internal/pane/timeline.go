package pane

import (
	"math"

	tea "github.com/charmbracelet/bubbletea"

	"lab7720/internal/bench/axis"
	"lab7720/tui/internal/screen"
	"lab7720/tui/internal/view"
)

// Timeline is what a view keeps of its plot and table of frames: the zoom, and
// where each frame was last drawn. A view that embeds it takes clicks.
type Timeline struct {
	zoom           int // the binary logarithm of the frames to a dot
	plot, table    screen.Area
	columns, lines []int64 // the frame in each, or noFrame

	spectrogram spectrogram
}

const (
	noFrame           = -1
	closest, farthest = -3, 3
)

// ClearPlaces starts a screen: nothing that was drawn before takes clicks.
func (t *Timeline) ClearPlaces() { t.plot, t.table = screen.Area{}, screen.Area{} }

// ZoomBinding is the key that zooms the plot.
func (t *Timeline) ZoomBinding() view.Binding {
	return view.Bind("z/Z", "zoom", "zoom the plot in, out", view.Either(func(direction int) {
		t.zoom = min(max(t.zoom+direction, closest), farthest)
	}), "z", "Z")
}

// Frames returns how many frames a plot of some columns shows.
func (t *Timeline) Frames(columns int) int {
	return max(int(math.Ldexp(float64(2*columns), t.zoom)), 2)
}

// SetPlot says where the plot is, with no frame in it yet.
func (t *Timeline) SetPlot(area screen.Area) {
	t.plot, t.columns = area, t.columns[:0]
	for range area.Width {
		t.columns = append(t.columns, noFrame)
	}
}

// Place makes a frame the one to which a click in a column of the plot goes.
func (t *Timeline) Place(column int, frame int64) {
	if column < len(t.columns) {
		t.columns[column] = frame
	}
}

// PlacePoints places the frame of each of a window's results.
func (t *Timeline) PlacePoints(c *view.Console, plot screen.Plot, results []view.Point) {
	for _, point := range results {
		if point.Timed == c.Status.Target.Timed { // a timed target's silences are no rows
			column, _ := plot.Cell(point.X, 0)
			t.Place(column, point.Frame)
		}
	}
}

// Click goes to the frame of a table's row, or the nearest to a plot's column. It
// ignores a drag, since the frames move under the mouse as the cursor does.
func (t *Timeline) Click(c *view.Console, click view.Click) tea.Cmd {
	if click.Dragged {
		return nil
	}
	if _, y, inside := t.table.Locate(click.X, click.Y); inside && y < len(t.lines) {
		c.Look(t.lines[y])
	}
	x, _, inside := t.plot.Locate(click.X, click.Y)
	for distance := 0; inside && distance < len(t.columns); distance++ {
		for _, column := range [...]int{x - distance, x + distance} {
			if column >= 0 && column < len(t.columns) && t.columns[column] != noFrame {
				c.Look(t.columns[column])
				return nil
			}
		}
	}
	return nil
}

// DrawTimeAxis labels a row that ends where a plot does. One unit of the plot's x lasts some seconds.
func DrawTimeAxis(row screen.Area, plot screen.Plot, seconds float64) {
	start, end := plot.Left*seconds, plot.Right*seconds
	label, scale := row.SplitLeft(row.Width - plot.Width)
	label.TextRight(label.Width-1, 0, axis.TimeUnit(end), screen.Dim)
	for _, tick := range axis.TimeTicks(start, end, plot.Width/9) {
		column, _ := plot.Cell(tick.Seconds/seconds, 0)
		if column+len(tick.Label) < scale.Width {
			scale.Text(column, 0, "╵"+tick.Label, screen.Dim)
		}
	}
}
