package linkview

import (
	"testing"

	"lab7720/hw/serial"
	"lab7720/tui/internal/view"
)

func TestKeysScrollBackAndOn(t *testing.T) {
	for key, want := range map[string]int{
		"up": 21, "down": 19, "k": 21, "j": 19, "pgup": 30, "pgdown": 10, "home": 99, "end": 0, "g": 99, "G": 0,
	} {
		v := View{held: make([]serial.Traffic, 100), back: 20}
		view.Lookup(v.trafficBindings(nil), key)()
		if v.back != want {
			t.Errorf("%s went %d entries back, want %d", key, v.back, want)
		}
	}
}
