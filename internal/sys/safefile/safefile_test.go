//go:build unix

package safefile

import (
	"os"
	"strings"
	"testing"

	"golang.org/x/sys/unix"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// start moves to a new folder that holds the file "old".
func start(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("old", []byte("before"), 0o600))
}

// expect checks what "old" holds and that no other entries than these exist.
func expect(t *testing.T, content string, entries int) {
	t.Helper()
	got, _ := os.ReadFile("old")
	if found, _ := os.ReadDir("."); string(got) != content || len(found) != entries {
		t.Errorf("the file holds %q, want %q; the folder holds %v", got, content, found)
	}
}

func TestOnlyCommitChangesTheTarget(t *testing.T) {
	start(t)
	for _, abort := range []func(*File){(*File).Abort, func(*File) { AbortAll() }} {
		f, err := Create("old")
		must(t, err)
		_, err = f.Write([]byte("half"))
		must(t, err)
		expect(t, "before", 2)
		abort(f)
		if f.Commit() == nil {
			t.Error("an aborted file was committed")
		}
		expect(t, "before", 1)
	}
	must(t, Write("old", []byte("after")))
	expect(t, "after", 1)
	if info, _ := os.Stat("old"); info.Mode().Perm() != 0o600 {
		t.Errorf("permissions became %v", info.Mode())
	}
}

func TestRefusals(t *testing.T) {
	start(t)
	must(t, os.Symlink("old", "soft"))
	must(t, os.Link("old", "hard"))
	for path, want := range map[string]string{
		"old": "same file", "./old": "same file", "soft": "same file", "hard": "same file",
		".": "is a folder", "absent/x": "folder absent does not exist", "": "empty",
	} {
		if err := Write(path, nil, "", "old"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: error %v, want %q", path, err, want)
		}
	}
	redirect(t, &os.Stdin, os.O_RDONLY)
	if Write("old", nil, "-") == nil {
		t.Error("wrote over standard input")
	}
	expect(t, "before", 3)
}

func redirect(t *testing.T, standard **os.File, mode int) {
	file, err := os.OpenFile("old", mode, 0)
	must(t, err)
	saved := *standard
	*standard = file
	t.Cleanup(func() { *standard = saved; file.Close() })
}

func TestLinksAreFollowed(t *testing.T) {
	start(t)
	must(t, os.Remove("old"))
	must(t, os.Mkdir("sub", 0o777))
	must(t, os.Symlink("../old", "sub/link"))
	must(t, Write("sub/link", []byte("after")))
	expect(t, "after", 2)
}

func TestStandardOutputIsAppendedTo(t *testing.T) {
	start(t)
	redirect(t, &os.Stdout, os.O_WRONLY|os.O_APPEND)
	must(t, Write("old", []byte(" and after")))
	expect(t, "before and after", 1)
}

func TestPipeIsWrittenInPlace(t *testing.T) {
	start(t)
	must(t, unix.Mkfifo("fifo", 0o600))
	reader, err := os.OpenFile("fifo", os.O_RDONLY|unix.O_NONBLOCK, 0)
	must(t, err)
	defer reader.Close()
	must(t, Write("fifo", []byte("through")))
	got := make([]byte, 16)
	if n, _ := reader.Read(got); string(got[:n]) != "through" {
		t.Errorf("the pipe gave %q", got[:n])
	}
	expect(t, "before", 2)
}
