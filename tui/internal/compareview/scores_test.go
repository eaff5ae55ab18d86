package compareview

import (
	"testing"
	"time"

	"lab7720/tui/internal/view"
)

func TestADetectorThatDidNotRunShowsNoCost(t *testing.T) {
	c := view.NewConsole(nil)
	c.Status.Costs = []time.Duration{0, time.Millisecond}
	if got := detectorCost(c, 1); got != view.None {
		t.Errorf("with no audio: %q", got.Text)
	}
	c.Status.Heard = 100
	if idle, ran := detectorCost(c, 0), detectorCost(c, 1); idle != view.None || ran.Text != "10.0 µs" {
		t.Errorf("got %q and %q", idle.Text, ran.Text)
	}
}
