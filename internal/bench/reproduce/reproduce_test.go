package reproduce

import (
	"encoding/json"
	"path/filepath"
	"strings"
	"testing"

	"lab7720/internal/audio"
	"lab7720/internal/audio/synth"
	"lab7720/internal/bench/reproduce/study"
)

func reportOn(t *testing.T, name string, samples []float32) *study.Report {
	t.Helper()
	path := filepath.Join(t.TempDir(), "a.wav")
	wav, err := audio.CreateWAV(path, 8000, 1)
	if err != nil || wav.Write(samples) != nil || wav.Commit() != nil {
		t.Fatal(err)
	}
	paper, err := Find(name)
	if err != nil {
		t.Fatal(err)
	}
	report, err := study.Run(t.Context(), paper, study.Options{Paths: []string{path}, Progress: func(int64, int64) {}})
	if err != nil {
		t.Fatal(err)
	}
	return report
}

func vowel(hz float64) []float32 {
	return synth.Voice(8000, 0.6, func(float64) float64 { return hz }, synth.A)
}

func TestEveryPaperReportsOnAVoiceAndOnSilence(t *testing.T) {
	for _, paper := range Papers() {
		for _, samples := range [][]float32{vowel(240), make([]float32, 900)} {
			report := reportOn(t, paper.Name, samples)
			if _, err := json.Marshal(report); err != nil || len(report.Tables) == 0 || len(report.Claims) == 0 {
				t.Errorf("%s: %+v, %v", paper.Name, report, err)
			}
			if text := strings.Join(report.Lines(), "\n"); strings.Contains(text, "%!") || strings.Contains(text, "NaN") {
				t.Error(text)
			}
		}
	}
}

func TestOurBoardFollowsTable2AndItsWordsAddUp(t *testing.T) {
	tables := reportOn(t, "SIFT", vowel(120)).Tables
	var words float64
	stages := tables[0].Rows
	for _, row := range stages[:len(stages)-1] {
		words += row.Figures[1]
		if row.Figures[1] <= 0 {
			t.Errorf("%s has no words", row.Label)
		}
	}
	if total := stages[len(stages)-1].Figures; words != total[1] || total[3] < 20000 {
		t.Errorf("%v words in the stages, and a total of %v", words, total)
	}
	for _, row := range tables[1].Rows[1:] {
		if paper := tables[1].Rows[0].Figures[0]; row.Figures[0] > paper || paper > 0.65 {
			t.Errorf("%s is %v samples off, and the paper's %v", row.Label, row.Figures[0], paper)
		}
	}
}

func TestAClaimCanHoldFailOrGoUntested(t *testing.T) {
	var report study.Report
	report.Judge("a", true, "%.0f", 1)
	report.Judge("b", false, "%.0f", 1)
	report.Judge("c", true, "%.0f", study.None)
	for i, want := range []study.Finding{study.Holds, study.Fails, study.Untested} {
		if report.Claims[i].Finding != want {
			t.Errorf("got %+v", report.Claims[i])
		}
	}
	if claims := reportOn(t, "tracer", vowel(120)).Claims; claims[len(claims)-1].Finding != study.Untested {
		t.Errorf("a low voice has tested a claim about high ones: %+v", claims)
	}
}
