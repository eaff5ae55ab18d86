//go:build unix

package e2e

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"lab7720/internal/audio/synth"
)

// truthFolder holds speech.wav, and its pitch as a bare column every 10 ms in speech.f0ref.
func truthFolder(t *testing.T) string {
	contour := func(seconds float64) float64 {
		if seconds < 0.2 || seconds > 0.8 {
			return 0
		}
		return 120 + 50*seconds
	}
	dir, column := filepath.Dir(wavFile(t, "speech.wav", 16000, 1, synth.Voice(16000, 1, contour, synth.A))), ""
	for i := range 100 {
		column += fmt.Sprintln(contour(float64(i) / 100))
	}
	if err := os.WriteFile(filepath.Join(dir, "speech.f0ref"), []byte(column), 0o666); err != nil {
		t.Fatal(err)
	}
	return dir
}

// scoresIn returns a JSON report's standard and scores, without the costs.
func scoresIn(t *testing.T, o outcome) string {
	_, scores, found := strings.Cut(o.ok(t), `"scored_against": "truth"`)
	if !found {
		t.Fatalf("not scored against the truth:\n%s", o.ok(t))
	}
	return regexp.MustCompile(`"cost_us_per_frame".*`).ReplaceAllString(scores, "")
}

func TestALogGivesTheLiveRunsScores(t *testing.T) {
	t.Parallel()
	const compare, file = "lab7720 compare --json --algos area,viterbi ", "--truth . --truth-step 10ms speech.wav"
	for _, c := range []struct{ live, record string }{
		{file + " --record x.lab", "rm speech.*"},
		{file + " --frames 30 --max-hz 300 --record x.lab", "rm speech.*"},
		{"--frames 60 --record x.lab", ""},
		{"--frames 60", "lab7720 run --frames 60 --record x.lab"},
	} {
		dir := truthFolder(t)
		live := scoresIn(t, shell(t, dir, compare+c.live))
		shell(t, dir, c.record).ok(t)
		if replayed := scoresIn(t, shell(t, dir, compare+"x.lab")); replayed != live {
			t.Errorf("%s: live:%s\nreplayed:%s", c.live, live, replayed)
		}
	}
}

func TestALogSaysWhenItsScoresMayDiffer(t *testing.T) {
	t.Parallel()
	shell(t, truthFolder(t), "lab7720 run --record x.lab speech.wav >/dev/null && lab7720 compare --algos area x.lab").
		expect(t, 0, "the codec's audio stands in for speech.wav", "area, viterbi")
}

func TestTruthFlagsAndTracksWithNoVoicing(t *testing.T) {
	t.Parallel()
	dir := truthFolder(t)
	shell(t, dir, "lab7720 compare --truth speech.f0ref speech.wav").expect(t, 2, "speech.f0ref", "--truth-step 10ms")
	shell(t, dir, "lab7720 compare --truth speech.f0ref --truth-step 10 speech.wav").expect(t, 2, "10ms")
	tier := writeFile(t, "x.PitchTier", "\"ooTextFile\"\n\"PitchTier\"\n0 1 2\n0.2 130\n0.8 160\n")
	shell(t, dir, "lab7720 compare --json --algos area speech.wav --truth "+tier).expect(t, 0, "pitch alone", `"gpe_pct": 0,`, `"ffe_pct": null`)
}
