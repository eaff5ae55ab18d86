//go:build linux

package e2e

import (
	"math"
	"testing"
	"time"

	"lab7720/internal/testkit/soundtest"
	"lab7720/internal/testkit/testenv"
)

// The input is silent, so whatever is heard is the program's own.
func TestAKeyPlaysASignal(t *testing.T) {
	t.Parallel()
	server := soundtest.Start(t)
	saw := writeFile(t, "saw.asm", " CPU 7720\nwait: JNSIAK wait\n OP MOV @B,SIM\n LDI @B,2048\n OP MOV @NON,B ADD ACCA,IDB\n OP MOV @SOM,A\n JMP wait\n")
	term := consoleWithServer(t, server, "--board", "bare", "--firmware", saw, wavFile(t, "silence.wav", 8000, 1, make([]float32, 8000*60)))
	term.waitFor(`Spectrum: so`)
	term.send("p")
	term.waitFor(`♪`)
	sawHeard := func() bool {
		var alike, energy float64
		heard := soundtest.Record(t, server, time.Second)
		for i, late := range heard[soundtest.Rate/250:] {
			alike, energy = alike+float64(late*heard[i]), energy+float64(late*late)
		}
		return math.Sqrt(energy/float64(len(heard))) >= 0.1 && alike/energy >= 0.7
	}
	if !testenv.Eventually(t, sawHeard) {
		t.Error("no 250 Hz sawtooth was heard")
	}
	term.quit()
}
