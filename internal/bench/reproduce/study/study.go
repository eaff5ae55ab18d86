// Package study is what a paper's experiments have to work with: the user's
// recordings, and a report of tables and claims to fill in.
package study

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"lab7720/algos/pitch"
	"lab7720/algos/viterbi"
	"lab7720/internal/audio"
	"lab7720/internal/audio/synth"
	"lab7720/internal/bench/check/score"
	"lab7720/internal/sys/batch"
)

// Longest bounds a recording, since experiments hold each in memory and go over it many times.
const Longest = 10 * time.Minute

// Paper is one paper's experiments.
type Paper struct {
	Name     string
	Summary  string // what is rerun
	Citation string
	Run      func(*Study) error
}

// Options says what to experiment on.
type Options struct {
	Paths  []string // "" is the demo
	Format audio.Options
	// Truth reads a recording's true pitch; nil if there is none.
	Truth    func(path string) ([]pitch.Frame, error)
	Progress func(done, total int64) // in recordings
}

// Study is one paper's experiments under way.
type Study struct {
	Report
	ctx     context.Context
	options Options
}

// Run does a paper's experiments.
func Run(ctx context.Context, paper Paper, options Options) (*Report, error) {
	s := &Study{Report: Report{Paper: paper.Name, Citation: paper.Citation, Files: len(options.Paths)}, ctx: ctx, options: options}
	return &s.Report, paper.Run(s)
}

// Recording is a whole file as mono.
type Recording struct {
	Path    string
	Index   int // among the files
	Rate    int
	Samples []float32

	study *Study
	truth []pitch.Frame
}

// Seconds returns its length.
func (r *Recording) Seconds() float64 { return float64(len(r.Samples)) / float64(r.Rate) }

// Err returns the error with which long work should stop, if any.
func (r *Recording) Err() error { return r.study.ctx.Err() }

// Gather measures every recording, on all cores, and returns the results in order.
func Gather[T any](s *Study, measure func(*Recording) (T, error)) ([]T, error) {
	paths := s.options.Paths
	results, errs := make([]T, len(paths)), make([]error, len(paths))
	var mu sync.Mutex
	var done int64
	s.Seconds = 0
	s.options.Progress(0, int64(len(paths)))
	err := batch.Each(s.ctx, paths, func(index int) {
		r := &Recording{Path: paths[index], Index: index, study: s}
		errs[index] = r.read()
		if errs[index] == nil {
			results[index], errs[index] = measure(r)
		}
		mu.Lock()
		defer mu.Unlock()
		done, s.Seconds = done+1, s.Seconds+float64(len(r.Samples))/float64(max(r.Rate, 1))
		s.options.Progress(done, int64(len(paths)))
	})
	if err != nil {
		return nil, err
	}
	return results, errors.Join(errs...)
}

func (r *Recording) read() error {
	source, err := audio.OpenMono(r.Path, r.study.options.Format)
	if err != nil {
		return err
	}
	defer source.Close()
	var cut bool
	r.Rate = source.Rate()
	r.Samples, cut, err = audio.ReadUpTo(source, Longest)
	if cut {
		return fmt.Errorf("%s is longer than %v, the most that an experiment takes; cut it into pieces", r.Path, Longest)
	} else if err == nil && len(r.Samples) == 0 {
		return fmt.Errorf("%s holds no audio", r.Path)
	}
	return err
}

// Standard names what Recording.Score scores against.
func (s *Study) Standard() string {
	if s.options.Truth != nil || slices.Equal(s.options.Paths, []string{""}) {
		return "the true pitch"
	}
	return "viterbi on the clean audio"
}

// Detector makes a pitch detector.
type Detector = func(pitch.Config) (pitch.Detector, error)

// Score runs a detector over samples that are the recording's, or made from
// them, in a range of Hz that is the same in every call.
func (r *Recording) Score(detector Detector, minHz, maxHz float64, samples []float32) (score.Score, error) {
	config := pitch.Config{Rate: r.Rate, MinHz: minHz, MaxHz: maxHz}
	if r.truth == nil {
		truth, err := r.findTruth(config)
		if err != nil {
			return score.Score{}, err
		}
		r.truth = truth
	}
	frames, err := track(detector, config, samples)
	return score.Tracks(r.truth, frames), errors.Join(err, r.Err())
}

// MedianHz returns the middle of the voiced true pitch, once Score has been called; 0 if there is none.
func (r *Recording) MedianHz() float64 {
	voiced := []float64{}
	for _, frame := range r.truth {
		if frame.Hz > 0 {
			voiced = append(voiced, frame.Hz)
		}
	}
	slices.Sort(voiced)
	return append(voiced, 0)[len(voiced)/2]
}

func (r *Recording) findTruth(config pitch.Config) (truth []pitch.Frame, err error) {
	if read := r.study.options.Truth; read != nil {
		return read(r.Path)
	} else if r.Path != "" {
		return track(viterbi.New, config, r.Samples)
	}
	const step = 0.01
	for i := 0.0; i*step < r.Seconds(); i++ {
		truth = append(truth, pitch.Frame{Time: i * step, Hz: synth.DemoPitch(i * step)})
	}
	return truth, nil
}

func track(newDetector Detector, config pitch.Config, samples []float32) ([]pitch.Frame, error) {
	detector, err := newDetector(config)
	if err != nil {
		return nil, err
	}
	return append(slices.Clone(detector.Push(samples)), detector.Flush()...), nil
}

// Grid is a score for each row and column of a table.
type Grid [][]score.Score

// Pool adds up the grids of several recordings, of which there is at least one.
func Pool(grids []Grid) Grid {
	sum := make(Grid, len(grids[0]))
	for _, grid := range grids {
		for y, row := range grid {
			if sum[y] == nil {
				sum[y] = make([]score.Score, len(row))
			}
			for x := range row {
				sum[y][x].Pool(row[x])
			}
		}
	}
	return sum
}
