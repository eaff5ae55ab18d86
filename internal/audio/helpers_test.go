package audio

import (
	"bytes"
	"encoding/binary"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"lab7720/internal/testkit/testenv"
)

// reading is all that came of reading one input.
type reading struct {
	rate, channels int
	length         int64
	samples        []float32
	warnings       string
	err            error
}

func drain(source Source, block int) ([]float32, error) {
	var samples []float32
	for dst := make([]float32, block); ; {
		n, err := source.Read(dst)
		if err == io.EOF {
			return samples, nil
		} else if err != nil {
			return samples, err
		}
		samples = append(samples, dst[:n]...)
	}
}

func read(path string, options Options) (got reading) {
	options.Warn = func(message string) { got.warnings += message + "\n" }
	r, err := Open(path, options)
	if err != nil {
		return reading{err: err}
	}
	defer r.Close()
	got.rate, got.channels, got.length = r.Rate(), r.Channels(), r.Length()
	got.samples, got.err = drain(r, 1001)
	return got
}

func readPipe(content []byte) reading { return read("-", Options{Stdin: bytes.NewReader(content)}) }

// check wants these samples, and a warning with this text or else none.
func (got reading) check(t *testing.T, samples []float32, warning string) {
	t.Helper()
	if got.err != nil {
		t.Fatal(got.err)
	}
	if !slices.Equal(got.samples, samples) {
		t.Errorf("got %d samples %v..., want %d samples %v...", len(got.samples),
			got.samples[:min(8, len(got.samples))], len(samples), samples[:min(8, len(samples))])
	}
	if !strings.Contains(got.warnings, warning) || strings.Count(got.warnings, "\n") != min(1, len(warning)) {
		t.Errorf("warnings %q, want %q", got.warnings, warning)
	}
}

func (got reading) checkError(t *testing.T, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if got.err == nil || !strings.Contains(got.err.Error(), part) {
			t.Errorf("error %v, want one with %q", got.err, part)
		}
	}
}

func save(t testing.TB, name string, content []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, content, 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func load(t testing.TB, path string) []byte {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return content
}

// run gives a command, split at spaces, its input and returns its output.
func run(t testing.TB, input []byte, line string, more ...string) []byte {
	t.Helper()
	words := append(strings.Fields(line), more...)
	command := exec.Command(testenv.Program(t, words[0]), words[1:]...)
	var complaints bytes.Buffer
	command.Stdin, command.Stderr = bytes.NewReader(input), &complaints
	output, err := command.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%s", line, err, &complaints)
	}
	return output
}

// pack joins strings, bytes and numbers of fixed size.
func pack(order binary.ByteOrder, parts ...any) []byte {
	var packed []byte
	for _, part := range parts {
		if text, ok := part.(string); ok {
			part = []byte(text)
		}
		var err error
		packed, err = binary.Append(packed, order, part)
		if err != nil {
			panic(err)
		}
	}
	return packed
}

func chunk(order binary.ByteOrder, id string, parts ...any) []byte {
	body := pack(order, parts...)
	return pack(order, id, uint32(len(body)), body, make([]byte, len(body)%2))
}

func riff(chunks ...[]byte) []byte { return chunk(little, "RIFF", "WAVE", slices.Concat(chunks...)) }

func formatChunk(tag, channels uint16, rate uint32, bits uint16) []byte {
	frameBytes := channels * (bits / 8)
	return chunk(little, "fmt ", tag, channels, rate, rate*uint32(frameBytes), frameBytes, bits)
}

func wav16(channels uint16, levels []int16) []byte {
	return riff(formatChunk(tagInteger, channels, 8000, 16), chunk(little, "data", levels))
}

// warble is a loud test sound that never repeats, as 16-bit levels and as samples.
func warble(n int) (levels []int16, samples []float32) {
	for i := range n {
		level := int16(20000*math.Sin(float64(i)*(0.1+float64(i)/1e5))) + int16(i*i%61)
		levels, samples = append(levels, level), append(samples, float32(level)/32768)
	}
	return levels, samples
}
