package cli

import (
	"os"
	"syscall"
	"testing"
	"time"
)

func TestOnlyASecondCtrlCSkipsTheOrderlyEnd(t *testing.T) {
	const hangUp, kill, ctrlC = syscall.SIGHUP, syscall.SIGTERM, syscall.SIGINT
	for _, c := range []struct {
		signals []os.Signal
		want    bool
	}{
		{[]os.Signal{hangUp, hangUp, hangUp}, false}, {[]os.Signal{ctrlC, hangUp, kill}, false}, {[]os.Signal{kill, ctrlC}, false},
		{[]os.Signal{ctrlC, ctrlC}, true}, {[]os.Signal{hangUp, ctrlC, ctrlC}, true},
	} {
		signals, grace := make(chan os.Signal), make(chan time.Time)
		go func() {
			for _, signal := range c.signals[1:] {
				signals <- signal
			}
			if !c.want {
				close(grace)
			}
		}()
		if got := insists(c.signals[0], signals, grace); got != c.want {
			t.Errorf("%v: got %v", c.signals, got)
		}
	}
}
