//go:build unix

package e2e

import "testing"

func TestTheVocodedFileHasTheTargetsPitch(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	// area gets much of the demo wrong, and those errors must be heard.
	shell(t, dir, `lab7720 compare --frames 200 --algos area --firmware area --vocode out.wav --csv said.csv`).ok(t)
	heard := parseReport(t, shell(t, dir, `lab7720 compare --json --algos viterbi --truth said.csv out.wav`).ok(t)).Methods[1]
	if heard["ffe_pct"].(float64) > 15 || heard["frames"] != 200.0 {
		t.Errorf("against the target's own pitch, the speech scores %v", heard)
	}
}

func TestReproduceAndAsPublishedNameTheirChoices(t *testing.T) {
	t.Parallel()
	lab(t, "reproduce", "yin").expect(t, 2, "sift, area, tracer")
	lab(t, "reproduce", "area", writeFile(t, "a.wav", "words")).expect(t, 2, "a.wav")
	lab(t, "reproduce", "area", "--json").expect(t, 0, `"finding": "holds"`, `"area, as published"`)
	for _, command := range [][]string{{"reproduce", "area"}, {"compare"}} {
		lab(t, append(command, "--truth", "one.csv", "a.wav", "b.wav")...).expect(t, 2, "must be a folder")
	}
	lab(t, "pitch", "--as-published").expect(t, 2, "area or tracer")
	lab(t, "pitch", "--algo", "tracer", "--as-published").expect(t, 0, "\n0.0464,")
}
