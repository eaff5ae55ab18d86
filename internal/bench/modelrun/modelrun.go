// Package modelrun takes audio through the speech model: it runs the methods
// side by side, sums up their measures and brings the output back to the input's rate.
package modelrun

import (
	"context"
	"errors"
	"io"
	"slices"

	"lab7720/algos/model"
	"lab7720/internal/audio"
	"lab7720/internal/dsp/resample"
)

// Outputs receive the first method's results as they come. Each may be nil.
type Outputs struct {
	// Frame gets every frame.
	Frame func(*model.Result) error
	// Samples gets the resynthesised speech, at the input's rate and of its length.
	Samples func([]float32) error
	// Progress gets the seconds of input read, and those in all.
	Progress func(done, total int64)
}

// methodRun is one method at work on the input.
type methodRun struct {
	Outputs
	method    model.Method
	options   model.Options
	model     *model.Model
	summary   model.Summary
	resampler *resample.Resampler // back to the input's rate
	file      *fileSNR
}

func newMethodRun(method model.Method, options model.Options, rate int) (methodRun, error) {
	m, err := options.New(method, rate)
	if err != nil {
		return methodRun{}, err
	}
	return methodRun{method: method, options: options, model: m, resampler: resample.New(model.Rate, rate), file: newFileSNR(rate)}, nil
}

// Measure runs a method on samples in memory, until stop gives an error.
func Measure(samples []float32, rate int, method model.Method, options model.Options, stop func() error) (Report, error) {
	run, err := newMethodRun(method, options, rate)
	if err != nil {
		return Report{}, err
	}
	for block := range slices.Chunk(samples, rate) {
		if err := errors.Join(stop(), run.take(block, false)); err != nil {
			return Report{}, err
		}
	}
	err = run.take(nil, true)
	return run.report(), err
}

// Run reads the source to its end, and returns a report for each method.
func Run(ctx context.Context, source audio.Source, methods []model.Method, options model.Options, outputs Outputs) ([]Report, error) {
	runs := make([]methodRun, len(methods))
	for i, method := range methods {
		run, err := newMethodRun(method, options, source.Rate())
		if err != nil {
			return nil, err
		}
		runs[i] = run
	}
	runs[0].Outputs = outputs
	if err := stream(ctx, source, runs, outputs.Progress); err != nil {
		return nil, err
	}
	reports := make([]Report, len(runs))
	for i := range runs {
		reports[i] = runs[i].report()
	}
	return reports, nil
}

func stream(ctx context.Context, source audio.Source, runs []methodRun, progress func(done, total int64)) error {
	rate := int64(source.Rate())
	block := make([]float32, rate/2)
	var read int64
	for ctx.Err() == nil {
		n, err := source.Read(block)
		if err != nil && err != io.EOF {
			return err
		}
		read += int64(n)
		ended := err == io.EOF
		for i := range runs {
			if err := runs[i].take(block[:n], ended); err != nil {
				return err
			}
		}
		if ended {
			return nil
		}
		if progress != nil {
			progress(read/rate, source.Length()/rate)
		}
	}
	return ctx.Err()
}

func (run *methodRun) take(samples []float32, last bool) error {
	run.file.expect(samples)
	results := run.model.Push(samples)
	if last {
		results = append(results, run.model.Flush()...)
	}
	run.summary.Add(results)
	for i := range results {
		if err := run.deliver(run.resampler.Push(results[i].Output)); err != nil {
			return err
		}
		if run.Frame == nil {
			continue
		}
		if err := run.Frame(&results[i]); err != nil {
			return err
		}
	}
	if last {
		return run.deliver(run.resampler.Flush())
	}
	return nil
}

// deliver measures speech and hands it on. Each change of rate rounds the length
// up, so the end is cut back to the input's.
func (run *methodRun) deliver(speech []float32) error {
	speech = speech[:min(len(speech), len(run.file.waiting))]
	run.file.compare(speech)
	if run.Samples == nil {
		return nil
	}
	return run.Samples(speech)
}
