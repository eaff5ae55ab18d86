package input

import "lab7720/internal/audio"

// LogSamples opens a log's audio, from its first frame on.
func LogSamples(path string) (audio.Source, error) {
	logged, err := openLog(path)
	if err != nil {
		return nil, err
	}
	return logged, nil
}
