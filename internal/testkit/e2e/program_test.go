//go:build unix

package e2e

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"lab7720/internal/audio"
	"lab7720/internal/testkit/testenv"
)

// patience is go test's -timeout, for a wait that needs its bound as a duration.
var patience = 24 * time.Hour

var binary string

func TestMain(m *testing.M) {
	// Many of these tests mostly wait, for a console or a device that keeps real time.
	_ = flag.Set("test.parallel", fmt.Sprint(2*runtime.GOMAXPROCS(0)))
	flag.Parse()
	timeout := flag.Lookup("test.timeout").Value.(flag.Getter).Get().(time.Duration)
	patience = cmp.Or(timeout, patience)
	dir, err := os.MkdirTemp("", "lab7720-e2e")
	if err == nil {
		binary = filepath.Join(dir, "lab7720")
		build := exec.Command("go", "build", "-o", binary, "lab7720")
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

type outcome struct {
	stdout, stderr string
	status         int
}

// finish runs a command to its end.
func finish(t *testing.T, dir, name string, args ...string) outcome {
	t.Helper()
	ctx := testenv.Context(t)
	var stdout, stderr strings.Builder
	cmd := exec.CommandContext(ctx, name, args...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = dir, &stdout, &stderr
	cmd.Env = append(os.Environ(), "PATH="+filepath.Dir(binary)+":"+os.Getenv("PATH"))
	if err := cmd.Run(); ctx.Err() != nil || err != nil && !errors.As(err, new(*exec.ExitError)) {
		t.Fatalf("%s %q: %v\n%s", name, args, err, &stderr)
	}
	return outcome{stdout.String(), stderr.String(), cmd.ProcessState.ExitCode()}
}

func lab(t *testing.T, args ...string) outcome {
	t.Helper()
	return finish(t, "", binary, args...)
}

// shell runs a script in a folder, with the program on the PATH.
func shell(t *testing.T, dir, script string) outcome {
	t.Helper()
	return finish(t, dir, "bash", "-e", "-o", "pipefail", "-c", script)
}

// ok returns the standard output of a command that must have succeeded.
func (o outcome) ok(t *testing.T) string {
	t.Helper()
	o.expect(t, 0)
	return o.stdout
}

// expect checks the exit status, and that each text is in one of the outputs.
func (o outcome) expect(t *testing.T, status int, texts ...string) {
	t.Helper()
	missing := o.status != status
	for _, text := range texts {
		missing = missing || !strings.Contains(o.stdout+o.stderr, text)
	}
	if missing {
		t.Fatalf("want status %d and %q, got status %d\nstdout: %.2000s\nstderr: %s", status, texts, o.status, o.stdout, o.stderr)
	}
}

func writeFile(t *testing.T, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func wavFile(t *testing.T, name string, rate, channels int, samples []float32) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	out, err := audio.CreateWAV(path, rate, channels)
	if err == nil {
		err = errors.Join(out.Write(samples), out.Commit())
	}
	if err != nil {
		t.Fatal(err)
	}
	return path
}

func readFile(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

// editedFile writes source with its one occurrence of old replaced.
func editedFile(t *testing.T, source, old, edited string) string {
	t.Helper()
	if strings.Count(source, old) != 1 {
		t.Fatalf("%q is not in the source exactly once", old)
	}
	return writeFile(t, "mine.asm", strings.Replace(source, old, edited, 1))
}
