//go:build unix

package e2e

import (
	"encoding/json"
	"strings"
	"testing"

	"lab7720/internal/audio/synth"
)

type doubtReport struct {
	Degraded string
	Doubted  *struct {
		Frames float64
		Pct    float64
		Rest   map[string]any `json:"target_on_rest"`
	}
	Methods []map[string]any
}

func compareForDoubt(t *testing.T, args ...string) (r doubtReport) {
	t.Helper()
	text := lab(t, append([]string{"compare", "--json", "--algos", "sift-fixed"}, args...)...).ok(t)
	if err := json.Unmarshal([]byte(text), &r); err != nil {
		t.Fatalf("%v in\n%s", err, text)
	}
	return r
}

func demoStart(t *testing.T) string {
	demo, rate, _ := synth.Demo()
	return wavFile(t, "voice.wav", rate, 1, demo[:2*rate])
}

func TestCompareDoubtsMoreInNoiseAndScoresTheRest(t *testing.T) {
	t.Parallel()
	voice := demoStart(t)
	clean, noisy := compareForDoubt(t, voice), compareForDoubt(t, "--degrade", "white=-8", voice)
	if noisy.Doubted.Pct <= clean.Doubted.Pct || clean.Doubted.Pct > 15 {
		t.Errorf("%g %% is doubted when clean, and %g %% in noise", clean.Doubted.Pct, noisy.Doubted.Pct)
	}
	if all, rest := noisy.Methods[0]["frames"].(float64), noisy.Doubted.Rest["frames"].(float64); rest+noisy.Doubted.Frames != all {
		t.Errorf("%g doubted frames and %g others, of %g", noisy.Doubted.Frames, rest, all)
	}
	if compareForDoubt(t, "--frames", "20").Doubted != nil {
		t.Error("the demo's true pitch is doubted")
	}
	lab(t, "compare", "--algos", "viterbi", voice).expect(t, 0, "viterbi doubted", "board, where sure")
}

func TestDegradedAudioIsSeededAndHeardByAll(t *testing.T) {
	t.Parallel()
	voice := demoStart(t)
	track := func(args ...string) string {
		return lab(t, append([]string{"compare", "--algos", "sift-fixed", "--csv", "-", voice}, args...)...).ok(t)
	}
	first := track("--degrade", "pink=3,telephone")
	if first != track("--degrade", "pink=3", "--degrade", "Telephone") || first == track("--degrade", "pink=3,telephone", "--seed", "2") || first == track() {
		t.Error("the noise does not follow from the seed")
	}
	r := compareForDoubt(t, "--degrade", voice+"=0dB", voice)
	if r.Methods[0]["fine_cents"] != r.Methods[1]["fine_cents"] || !strings.Contains(r.Degraded, "SNR of 0 dB") {
		t.Errorf("the board and its model did not hear the same: %+v", r)
	}
	for list, cause := range map[string]string{"white": "SNR in dB", "white=loud": "no SNR", "purple=3": "neither a file", silenceFile(t) + "=3": "is silent"} {
		lab(t, "compare", "--degrade", list, voice).expect(t, 2, cause)
	}
	shell(t, t.TempDir(), "cat '"+voice+"' | lab7720 compare --degrade white=3 -").expect(t, 2, "needs a file")
}

func TestANoteAboveTheRangeIsWarnedOfOnce(t *testing.T) {
	t.Parallel()
	high := wavFile(t, "e5.wav", 16000, 1, synth.Voice(16000, 0.6, func(float64) float64 { return 659.3 }, synth.A))
	for _, command := range []string{"pitch", "compare"} {
		if run := lab(t, command, high); run.status != 0 || strings.Count(run.stderr, "--max-hz") != 1 || !strings.Contains(run.stderr, "659 Hz") {
			t.Errorf("%s: status %d, %q", command, run.status, run.stderr)
		}
		if run := lab(t, command, "--max-hz", "700", high); run.stderr != "" {
			t.Errorf("%s, with a wider range: %q", command, run.stderr)
		}
	}
}

func TestPitchPrintsItsConfidence(t *testing.T) {
	t.Parallel()
	table := lab(t, "pitch", "--confidence", silenceFile(t)).ok(t)
	if !strings.HasPrefix(table, "time_s,f0_hz,confidence\n") || tableColumn(table, 2)[5] < "0.9" {
		t.Errorf("got\n%s", table)
	}
	lab(t, "pitch", "--algo", "sift", "--confidence").expect(t, 2, "sift gives no confidence")
}
