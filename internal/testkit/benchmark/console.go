//go:build linux

package main

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/creack/pty"
)

// watched is how long the console's processor use is measured, running and paused.
const watched = 3 * time.Second

// session is what one run of the console took.
type session struct {
	firstScreenMS, runningPercent, pausedPercent float64
}

func (b *bench) console() {
	var last session
	m := b.inTurn(
		func() float64 { last = b.openConsole(); return last.firstScreenMS },
		func() float64 { return last.runningPercent },
		func() float64 { return last.pausedPercent },
		b.reported(goBenchmark("tui", "Redraw|Draw"), "ns/op"),
	)
	b.printf("\n| Console at 160x48 | Ours |\n| --- | ---: |")
	b.printf("| first screen | %.0f ms |", m[0])
	b.printf("| redraw, slowest view | %.1f ms |", m[3]/1e6)
	b.printf("| running at normal speed | %.1f %% of a core |", m[1])
	b.printf("| paused | %.1f %% of a core |", m[2])
	b.printf("| reverse step in ten minutes of history, worst place | %.0f ms |", b.reported(goBenchmark("debugger", "ReverseStep"), "ns/op")()/1e6)
	b.printf("| open an hour's log and seek, worst place | %.0f ms |", b.reported(goBenchmark("live", "OpenAndSeek"), "ns/op")()/1e6)
}

func (b *bench) openConsole() (s session) {
	cmd := exec.Command(filepath.Join(b.dir, "lab7720"), filepath.Join(b.dir, "20k.wav"))
	cmd.Env = append(os.Environ(), "TERM=xterm-256color")
	start := time.Now()
	terminal, err := pty.StartWithSize(cmd, &pty.Winsize{Cols: 160, Rows: 48})
	if err != nil {
		b.err = err
		return s
	}
	defer terminal.Close()
	screen := bufio.NewReader(terminal)
	for line := ""; err == nil && !strings.Contains(line, "Frames"); {
		line, err = screen.ReadString('\n')
	}
	s.firstScreenMS = time.Since(start).Seconds() * 1000
	go func() { _, _ = io.Copy(io.Discard, screen) }()
	share := func() float64 {
		time.Sleep(watched / 3)
		before := cpuTime(cmd.Process.Pid)
		time.Sleep(watched)
		return 100 * (cpuTime(cmd.Process.Pid) - before).Seconds() / watched.Seconds()
	}
	s.runningPercent = share()
	fmt.Fprint(terminal, " ")
	s.pausedPercent = share()
	fmt.Fprint(terminal, "q")
	if err := cmd.Wait(); err != nil {
		b.err = fmt.Errorf("the console: %w", err)
	}
	return s
}

// cpuTime adds up the time that a process's threads have run.
func cpuTime(pid int) (total time.Duration) {
	paths, _ := filepath.Glob(fmt.Sprintf("/proc/%d/task/*/schedstat", pid))
	for _, path := range paths {
		text, _ := os.ReadFile(path) // a thread may have ended
		running, _, _ := strings.Cut(string(text), " ")
		nanoseconds, _ := strconv.ParseInt(running, 10, 64)
		total += time.Duration(nanoseconds)
	}
	return total
}
