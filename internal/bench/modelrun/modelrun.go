// Package modelrun takes audio through the speech model: it runs the methods
// side by side, sums up their measures and brings the output back to the input's rate.
package modelrun

import (
	"context"
	"io"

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
	method  model.Method
	model   *model.Model
	summary model.Summary
}

// Run reads the source to its end, and returns a report for each method.
func Run(ctx context.Context, source audio.Source, methods []model.Method, outputs Outputs) ([]Report, error) {
	runs := make([]methodRun, len(methods))
	for i, method := range methods {
		m, err := model.New(method, source.Rate())
		if err != nil {
			return nil, err
		}
		runs[i] = methodRun{method: method, model: m}
	}
	if err := stream(ctx, source, runs, newSink(outputs, source.Rate())); err != nil {
		return nil, err
	}
	reports := make([]Report, len(runs))
	for i := range runs {
		reports[i] = runs[i].report()
	}
	return reports, nil
}

func stream(ctx context.Context, source audio.Source, runs []methodRun, out *sink) error {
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
			results := runs[i].model.Push(block[:n])
			if ended {
				results = append(results, runs[i].model.Flush()...)
			}
			runs[i].summary.Add(results)
			if i > 0 {
				continue
			}
			if err := out.write(results); err != nil {
				return err
			}
		}
		if ended {
			return out.endAt(read)
		}
		if out.Progress != nil {
			out.Progress(read/rate, source.Length()/rate)
		}
	}
	return ctx.Err()
}

// sink hands results to the outputs.
type sink struct {
	Outputs
	resampler *resample.Resampler // back to the input's rate; nil without Samples
	written   int64               // samples
}

func newSink(outputs Outputs, rate int) *sink {
	s := &sink{Outputs: outputs}
	if s.Samples != nil {
		s.resampler = resample.New(model.Rate, rate)
	}
	return s
}

func (s *sink) write(results []model.Result) (err error) {
	for i := 0; i < len(results) && err == nil; i++ {
		if s.Samples != nil {
			samples := s.resampler.Push(results[i].Output)
			s.written += int64(len(samples))
			err = s.Samples(samples)
		}
		if s.Frame != nil && err == nil {
			err = s.Frame(&results[i])
		}
	}
	return err
}

// endAt completes the speech. Each change of rate rounds the length up, so it is
// cut back to the input's.
func (s *sink) endAt(length int64) error {
	if s.Samples == nil {
		return nil
	}
	rest := s.resampler.Flush()
	return s.Samples(rest[:min(max(length-s.written, 0), int64(len(rest)))])
}
