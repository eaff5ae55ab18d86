//go:build linux

package main

import (
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"time"

	"golang.org/x/sys/unix"
)

// bench runs commands in a scratch folder. After the first error it runs no more.
type bench struct {
	dir, data string
	runs      int
	err       error
}

type usage struct {
	cpu, wall time.Duration
	peakMB    float64
	output    string
}

// shell runs a script in the scratch folder, with $ROOT and $DATA set.
func (b *bench) shell(script string) usage {
	root, _ := os.Getwd() // a script that needs it fails without
	var output strings.Builder
	cmd := exec.Command("bash", "-e", "-c", script)
	cmd.Env, cmd.Stdout, cmd.Stderr = append(os.Environ(), "ROOT="+root, "DATA="+b.data), &output, &output
	used := b.run(cmd, 0)
	if used.output = output.String(); b.err != nil && cmd.Process != nil {
		b.err = fmt.Errorf("%w\n%s", b.err, used.output)
	}
	return used
}

// direct runs a command's words on some cores, with no shell whose start would be counted.
func (b *bench) direct(cores int, command string) usage {
	words := strings.Fields(command)
	return b.run(exec.Command(words[0], words[1:]...), cores)
}

// run confines a command to the first few cores, unless that is 0.
func (b *bench) run(cmd *exec.Cmd, cores int) usage {
	if b.err != nil {
		return usage{}
	}
	cmd.Dir = b.dir
	start, ended := time.Now(), make(chan error)
	go func() {
		runtime.LockOSThread() // the child takes after this thread, which then ends
		if err := confine(cores); err != nil {
			ended <- err
			return
		}
		ended <- cmd.Run()
	}()
	if err := <-ended; err != nil {
		b.err = fmt.Errorf("%.200s: %w", cmd, err)
		return usage{}
	}
	state := cmd.ProcessState
	peak := float64(state.SysUsage().(*syscall.Rusage).Maxrss) / 1024
	return usage{cpu: state.UserTime() + state.SystemTime(), wall: time.Since(start), peakMB: peak}
}

func confine(cores int) error {
	if cores == 0 {
		return nil
	}
	var set unix.CPUSet
	for core := range cores {
		set.Set(core)
	}
	return unix.SchedSetaffinity(0, &set)
}

// contender makes one measurement.
type contender func() float64

const oneCore = "exec taskset -c 0 "

// cpuSeconds measures a whole command, start-up included, on one core.
func (b *bench) cpuSeconds(command string) contender {
	return func() float64 { return b.direct(1, command).cpu.Seconds() }
}

// reported takes the largest figure that a command prints before a unit.
func (b *bench) reported(command, unit string) contender {
	return func() (largest float64) {
		output := b.shell(command).output
		for _, match := range regexp.MustCompile(`([\d.]+) `+unit).FindAllStringSubmatch(output, -1) {
			value, _ := strconv.ParseFloat(match[1], 64) // what fails is 0, and is caught below
			largest = max(largest, value)
		}
		if largest == 0 && b.err == nil {
			b.err = fmt.Errorf("%s printed no %s:\n%s", command, unit, output)
		}
		return largest
	}
}

// goBenchmark runs the benchmarks of a package that prepare has built.
func goBenchmark(binary, pattern string) string {
	return fmt.Sprintf("./%s.test -test.run '^$' -test.bench '%s' -test.benchtime 0.5s", binary, pattern)
}

// inTurn measures each contender once a round, so that all meet the same
// machine, and returns their medians.
func (b *bench) inTurn(contenders ...contender) (medians []float64) {
	results := make([][]float64, len(contenders))
	for range b.runs {
		for i, measure := range contenders {
			results[i] = append(results[i], measure())
		}
	}
	for _, values := range results {
		slices.Sort(values)
		medians = append(medians, values[len(values)/2])
	}
	return medians
}

func (b *bench) printf(format string, args ...any) {
	if b.err == nil {
		fmt.Printf(format+"\n", args...)
	}
}

// prepare installs the peers, builds everything and makes the inputs.
func (b *bench) prepare() {
	b.shell(`
		packages="gcc sox aubio-tools sptk soundstretch libz80ex-dev libbcg729-dev util-linux"
		if ! dpkg -s $packages > /dev/null 2>&1; then
			[ $EUID = 0 ] || sudo=sudo
			$sudo apt-get update
			$sudo apt-get install -y --no-install-recommends $packages
		fi
		gcc -O2 -o z80ex "$ROOT/internal/testkit/benchmark/peers/z80ex.c" -lz80ex
		gcc -O2 -o bcg729 "$ROOT/internal/testkit/benchmark/peers/bcg729.c" -lbcg729
		export CGO_ENABLED=0
		go -C "$ROOT" build -o "$PWD/lab7720" .
		go -C "$ROOT" test -c -o "$PWD" ./hw/emu7720/upd7720 ./hw/emu7720/z80 ./tui ./internal/debugger ./internal/bench/live

		sox "$DATA"/pitch/speech/*.wav 20k.wav repeat 3 trim 0 600
		mkdir many; for file in "$DATA"/pitch/{speech,singing}/*.wav; do ln -s "$file" many; done
		mkdir long; for copy in $(seq 12); do ln -s ../20k.wav long/$copy.wav; done
		sox -D 20k.wav -r 8000 8k.wav
		sox -D 20k.wav -r 22050 22k.wav
		for rate in 8k 20k; do sox $rate.wav -t s16 - | sptk x2x +sf > $rate.f32; done
		for round in $(seq 56); do cat "$DATA/g729/raw/mixed.g729"; done > speech.g729`)
}
