//go:build unix

package e2e

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestTheLibraryIsWrittenOutButNeverOverAnEdit(t *testing.T) {
	t.Parallel()
	dir := filepath.Join(t.TempDir(), "libraries", "lab7720")
	lab(t, "library", dir).expect(t, 0, "library.properties", filepath.Join("examples", "Sift", "Sift.ino"))
	lab(t, "library", dir).ok(t)
	source := filepath.Join(dir, "lab7720_sift.c")
	if err := os.WriteFile(source, []byte("mine"), 0o666); err != nil {
		t.Fatal(err)
	}
	lab(t, "library", dir).expect(t, 2, "lab7720_sift.c is already there")
	if readFile(t, source) != "mine" {
		t.Error("the edit is lost")
	}
}

func TestCompareNamesWhereAServedBoardGoesWrong(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	lab(t, "firmware", dir).ok(t)
	wrong := editedFile(t, readFile(t, filepath.Join(dir, "sift.asm")), "MARK    windowed", "MARK    residual")
	direct := lab(t, "compare", "--frames", "20", "--firmware", wrong)
	_, difference, _ := strings.Cut(direct.stdout, "first difference")
	difference, _, _ = strings.Cut(difference, ";")
	if !strings.Contains(difference, "residual") {
		t.Fatal(direct.stdout)
	}
	labOnDevice(t, "compare", "--frames", "20", "--port", served(t, "--firmware", wrong)).expect(t, 1, difference)
}

func TestCompareSaysThatASlowStreamHadNoSignals(t *testing.T) {
	t.Parallel()
	labOnDevice(t, "compare", "--frames", "20", "--port", served(t, "--stream", "--baud", "115200")).
		expect(t, 0, "not checked: the signals of 20 frames", "of 64000 cycles")
}

func TestLiveShowsADevicesSignalsAndStagesOnASlowLine(t *testing.T) {
	t.Parallel()
	term := openConsole(t, 160, 48, "--port", served(t, "--baud", "115200"))
	term.waitFor(`ACF`, `peak at lag`, `of 64,000`, `prefilter`)
	term.quit()
}
