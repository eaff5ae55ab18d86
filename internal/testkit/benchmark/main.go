//go:build linux

// Benchmark runs lab7720 and its peers in turn on the same input, and prints
// medians and ratios as Markdown. Run it from the project's root, on Debian:
//
//	go run ./internal/testkit/benchmark [-runs N] [-only SECTION]
//
// It installs the peers that are missing, and needs the reference data in
// $LAB7720_TESTDATA.
package main

import (
	"cmp"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
)

func main() {
	runs := flag.Int("runs", 5, "runs of each contender")
	only := flag.String("only", "", "run just the `SECTION`: cores, commands, files, console or scale")
	flag.Parse()
	if err := run(max(*runs, 1), *only); err != nil {
		fmt.Fprintln(os.Stderr, "benchmark:", err)
		os.Exit(1)
	}
}

func run(runs int, only string) error {
	data, err := filepath.Abs(cmp.Or(os.Getenv("LAB7720_TESTDATA"), "../shared/data"))
	if err != nil {
		return err
	}
	dir, err := os.MkdirTemp("", "lab7720-benchmark")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	b := &bench{dir: dir, data: data, runs: runs}
	b.prepare()
	cpuinfo, _ := os.ReadFile("/proc/cpuinfo") // the name is only a label
	model := regexp.MustCompile(`model name\s*: .*`).FindString(string(cpuinfo))
	fmt.Printf("%s, %d cores, %s, medians of %d runs\n", strings.TrimSpace(model[strings.Index(model, ":")+1:]), runtime.NumCPU(), runtime.Version(), runs)
	for _, section := range []struct {
		name string
		run  func()
	}{{"cores", b.cores}, {"commands", b.commands}, {"files", b.files}, {"console", b.console}, {"scale", b.scale}} {
		if b.err == nil && (only == "" || only == section.name) {
			section.run()
		}
	}
	return b.err
}
