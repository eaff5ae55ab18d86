// Package export writes logs and comparisons in the forms that other programs read.
package export

import (
	"context"
	"encoding/json"
	"errors"
	"io"

	"lab7720/hw"
	"lab7720/internal/audio"
	"lab7720/internal/bench/export/pitchcsv"
	"lab7720/internal/bench/logs"
	"lab7720/sessions"
)

// LogCSV writes the table that run printed.
func LogCSV(out io.Writer, log *sessions.Log) error {
	line, timing := []byte(pitchcsv.ResultHeader), logs.Timing(log)
	for row, err := range log.Rows() {
		if err == nil {
			line = pitchcsv.AppendResult(line, row.Result, timing.Time(&row.Result))
			_, err = out.Write(line)
		}
		if err != nil {
			return err
		}
		line = line[:0]
	}
	_, err := out.Write(line) // the header, if there were no rows
	return err
}

type headerLine struct {
	Type string `json:"type"`
	sessions.Header
}

type frameLine struct {
	Type      string                        `json:"type"`
	Frame     int64                         `json:"frame"`
	Time      float64                       `json:"time_s"`
	Hz        float64                       `json:"f0_hz"`
	Voiced    bool                          `json:"voiced"`
	Period    int                           `json:"period"`
	RawPeriod int                           `json:"raw_period"`
	Cycles    int                           `json:"cycles"`
	Overrun   bool                          `json:"overrun,omitempty"`
	Mismatch  bool                          `json:"mismatch,omitempty"`
	Fault     string                        `json:"fault,omitempty"`
	Registers map[hw.Chip]map[string]uint16 `json:"registers,omitempty"`
	Fields    map[string]float64            `json:"fields,omitempty"`
}

type eventLine struct {
	Type    hw.EventKind `json:"type"`
	Frame   int64        `json:"frame"`
	Elapsed float64      `json:"elapsed_s"`
	Text    string       `json:"text"`
}

// LogJSONLines writes the header, a line for each frame, and then the events.
func LogJSONLines(out io.Writer, log *sessions.Log) error {
	encoder := json.NewEncoder(controlEscaper{out})
	if err := encoder.Encode(headerLine{"header", log.Header}); err != nil {
		return err
	}
	for row, err := range log.Rows() {
		if err == nil {
			err = encoder.Encode(frameLine{"frame", row.Frame, logs.Timing(log).Time(&row.Result), hundredths(row.Hz), row.Voiced(), row.Period,
				row.RawPeriod, row.Cycles, row.Overrun, row.Mismatch(), row.Fault, registerMap(row.Detail), fieldMap(row.Detail)})
		}
		if err != nil {
			return err
		}
	}
	for event, err := range log.Events() {
		if err == nil {
			err = encoder.Encode(eventLine{event.Kind, event.Frame, event.Elapsed.Seconds(), event.Text})
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func registerMap(detail *hw.Detail) map[hw.Chip]map[string]uint16 {
	if detail == nil {
		return nil
	}
	chips := map[hw.Chip]map[string]uint16{}
	for _, register := range detail.Registers {
		if chips[register.Chip] == nil {
			chips[register.Chip] = map[string]uint16{}
		}
		chips[register.Chip][register.Name] = register.Value
	}
	return chips
}

// fieldMap gives the latest value of each field.
func fieldMap(detail *hw.Detail) map[string]float64 {
	if detail == nil {
		return nil
	}
	values := map[string]float64{}
	for _, field := range detail.Fields {
		values[field.Name] = field.Value
	}
	return values
}

// WAV decodes all of a source's frames, and commits the file.
func WAV(ctx context.Context, wav *audio.Writer, source hw.Source) error {
	var samples [hw.FrameSamples]float32
	for ctx.Err() == nil {
		frame, err := hw.ReadAudio(ctx, source, 0, true)
		if errors.Is(err, io.EOF) {
			return wav.Commit()
		} else if err != nil {
			return err
		}
		for i, sample := range frame.PCM.Samples {
			samples[i] = float32(sample) / (1 << 15)
		}
		if err := wav.Write(samples[:frame.PCM.Count]); err != nil {
			return err
		}
	}
	return ctx.Err()
}
