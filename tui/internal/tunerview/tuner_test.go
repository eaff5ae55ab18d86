package tunerview

import (
	"testing"

	"lab7720/tui/internal/view"
)

func TestUpRaisesTheTargetAndDownLowersIt(t *testing.T) {
	for key, want := range map[string]int{"up": 41, "down": 39, "k": 41, "j": 39} {
		v := View{target: 40}
		view.Lookup(v.Bindings(view.NewConsole(nil)), key)()
		if v.target != want {
			t.Errorf("%s went to key %d, want %d", key, v.target, want)
		}
	}
}
