package logs

import (
	"encoding/json"

	"lab7720/hw"
	"lab7720/internal/bench/check"
	"lab7720/sessions"
)

// EventFindings is the event that ends a log whose signals were checked against
// the user's values. Its text is the findings as JSON, so the files are not needed again.
const EventFindings hw.EventKind = "findings"

// Findings records how the signals compared, if any were.
func (r *Recorder) Findings(frame int64, findings []check.Finding) {
	// A log that lacks them can never pass, so an error needs no more.
	if text, err := json.Marshal(findings); err == nil && len(findings) > 0 {
		r.Event(hw.Event{Frame: frame, Kind: EventFindings, Text: string(text)})
	}
}

// Findings returns those that a log recorded, or nil.
func Findings(log *sessions.Log) (findings []check.Finding) {
	if Reference(log) != check.Expected {
		return nil
	}
	for event, err := range log.Events() {
		if err != nil || event.Kind == EventFindings && json.Unmarshal([]byte(event.Text), &findings) != nil {
			return nil
		}
	}
	return findings
}
