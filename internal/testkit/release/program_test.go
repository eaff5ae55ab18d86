package release

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"lab7720/internal/testkit/testenv"
)

const fixtures = "testdata/d561a1a"

var program = flag.String("program", "", "test the program at this absolute path, not a new build")

func TestMain(m *testing.M) {
	flag.Parse()
	if *program != "" {
		os.Exit(m.Run())
	}
	dir, err := os.MkdirTemp("", "lab7720-release")
	if err == nil {
		*program = filepath.Join(dir, "lab7720.exe") // Windows needs the ending
		build := exec.Command("go", "build", "-o", *program, "lab7720")
		build.Stderr = os.Stderr
		err = build.Run()
	}
	status := 1
	if err == nil {
		status = m.Run()
	} else {
		fmt.Fprintln(os.Stderr, err)
	}
	os.RemoveAll(dir)
	os.Exit(status)
}

// labEnding runs the program among the fixtures and returns its standard output.
func labEnding(t *testing.T, statuses []int, args ...string) string {
	t.Helper()
	var stderr strings.Builder
	cmd := exec.CommandContext(testenv.Context(t), *program, args...)
	cmd.Dir, cmd.Stderr = fixtures, &stderr
	stdout, err := cmd.Output()
	if err != nil && !errors.As(err, new(*exec.ExitError)) || !slices.Contains(statuses, cmd.ProcessState.ExitCode()) {
		t.Fatalf("lab7720 %q: want a status in %v, got %v\n%.2000s%s", args, statuses, err, stdout, &stderr)
	}
	return string(stdout)
}

func lab(t *testing.T, args ...string) string {
	t.Helper()
	return labEnding(t, []int{0}, args...)
}

func fixture(t *testing.T, name string) string {
	t.Helper()
	content, err := os.ReadFile(filepath.Join(fixtures, name))
	if err != nil || len(content) == 0 {
		t.Fatalf("%s has %d bytes: %v", name, len(content), err)
	}
	return string(content)
}

func lines(text string) []string { return strings.Split(strings.TrimSpace(text), "\n") }

// samples returns what a plain 16-bit WAV holds.
func samples(wav string) []int16 {
	const header = 44
	var all []int16
	for i := header; i+1 < len(wav); i += 2 {
		all = append(all, int16(wav[i])|int16(wav[i+1])<<8)
	}
	return all
}

func report(t *testing.T, what string, losses []string) {
	t.Helper()
	if len(losses) > 0 {
		t.Errorf("%s no longer gives what was released:\n%s", what, strings.Join(losses[:min(len(losses), 20)], "\n"))
	}
}
