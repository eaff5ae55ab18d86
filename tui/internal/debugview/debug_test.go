package debugview

import (
	"testing"

	"lab7720/tui/internal/view"
)

func TestKeysMoveThroughTheSourceAndTheRAM(t *testing.T) {
	c := view.NewConsole(nil)
	c.Status.Debug.Steppable = true
	type place struct{ line, page int }
	for key, want := range map[string]place{
		"up": {19, 0}, "down": {21, 0}, "k": {19, 0}, "j": {21, 0}, "pgup": {10, 0}, "pgdown": {30, 0}, "<": {20, -1}, ">": {20, 1},
	} {
		v := View{code: codePane{lines: make([]codeLine, 100), chosen: 20}}
		view.Lookup(v.Bindings(c), key)()
		if got := (place{v.code.chosen, v.ramPage}); got != want {
			t.Errorf("%s went to %+v, want %+v", key, got, want)
		}
	}
}
