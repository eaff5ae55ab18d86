//go:build unix

package e2e

import (
	"crypto/sha256"
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"lab7720/internal/testkit/testenv"
)

// g729Converted converts a file, and returns the WAV's samples as bytes.
func g729Converted(t *testing.T, path string) (samples string, run outcome) {
	t.Helper()
	const headerBytes = 44
	wav := filepath.Join(t.TempDir(), "out.wav")
	run = lab(t, "convert", path, wav)
	run.ok(t)
	return readFile(t, wav)[headerBytes:], run
}

func TestG729VectorsConvertExactly(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"ALGTHM", "ERASURE", "FIXED", "LSP", "OVERFLOW", "PARITY", "PITCH", "SPEECH", "TAME"} {
		got, run := g729Converted(t, testenv.Data(t, "g729", "annex-a", name+".BIT"))
		if got != readFile(t, testenv.Data(t, "g729", "annex-a", name+".PST")) || run.stderr != "" {
			t.Errorf("%s: the samples differ, or there was a message: %q", name, run.stderr)
		}
	}
}

func TestG729RawFiles(t *testing.T) {
	t.Parallel()
	const want = "06dab50393da437ff4271b02f62f8571eef2f6fa35bb96a1b4d7ec9e59e0fc64"
	frames := readFile(t, testenv.Data(t, "g729", "raw", "male1.g729"))
	for _, tail := range []string{"", "\x34\x40"} {
		got, run := g729Converted(t, writeFile(t, "call.g729", frames+tail))
		if hash := fmt.Sprintf("%x", sha256.Sum256([]byte(got))); hash != want || strings.Contains(run.stderr, "Annex B") != (tail != "") {
			t.Errorf("with %d bytes over: SHA-256 %s, messages %q", len(tail), hash, run.stderr)
		}
	}
}

func TestG729IsAudioToOtherCommands(t *testing.T) {
	t.Parallel()
	call := writeFile(t, "call.g729", readFile(t, testenv.Data(t, "g729", "raw", "female1.g729")))
	shell(t, filepath.Dir(call), `
		lab7720 convert call.g729 call.wav
		lab7720 run call.wav > want.csv
		lab7720 run call.g729 | cmp - want.csv
		cat call.g729 | lab7720 run --raw-format g729 - | cmp - want.csv`).ok(t)
}
