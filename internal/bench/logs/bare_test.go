package logs_test

import (
	"testing"

	"lab7720/internal/bench/check"
	"lab7720/internal/bench/loader"
	"lab7720/internal/bench/logs"
	"lab7720/sessions"
)

// The log is of a program that scales a ramp of 300 samples by a gain from its host.
func TestALogOfFormat2OpensWholeAndRunsAgain(t *testing.T) {
	log, err := sessions.Open("../../../sessions/testdata/v2.lab")
	if err != nil {
		t.Fatal(err)
	}
	defer log.Close()
	if bare := logs.Firmware(log).Bare; bare == nil || bare.Rate != 10000 || string(bare.HostData) != "\x00\x40" || !bare.HostNumbers {
		t.Errorf("the board is %+v", bare)
	}
	if last, err := log.ReadAudio(2); err != nil || last[0].PCM.Count != 44 || last[0].PCM.Samples[43] != 29800 {
		t.Errorf("the last frame is %+v, %v", last, err)
	}
	for firmware, want := range map[string]check.Outcome{"": check.Pass, "fir": check.Fail} {
		v, err := logs.Verify(t.Context(), log, loader.Files{DSP: firmware}, func(int64) {})
		if err != nil || v.Outcome != want || v.Checked != 3 {
			t.Errorf("with firmware %q: %s in %d frames, %v", firmware, v.Outcome, v.Checked, err)
		}
	}
}
