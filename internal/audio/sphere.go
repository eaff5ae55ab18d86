package audio

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
)

// sphereHeader maps the names in a NIST SPHERE header to their values.
type sphereHeader map[string]string

func openSPHERE(in *input) (stream, error) {
	h, err := readSPHEREHeader(in)
	if err != nil {
		return stream{}, err
	}
	coding := strings.ToLower(cmp.Or(h["sample_coding"], "pcm"))
	if strings.Contains(coding, "embedded") || strings.HasPrefix(h["sample_byte_format"], "shortpack") {
		return openExternal(in, fmt.Sprintf("compressed NIST SPHERE (%q)", coding), "nistsphere")
	}
	l := layout{container: "NIST SPHERE", rate: h.number("sample_rate", 0), channels: h.number("channel_count", 1)}
	l.encoding, err = h.encoding(coding)
	if err != nil {
		return stream{}, err
	}
	size := int64(Unknown)
	if frames := h.number("sample_count", 0); frames > 0 {
		size = frames * l.channels * int64(l.encoding.width)
	}
	return l.start(in, size)
}

func readSPHEREHeader(in *input) (sphereHeader, error) {
	const preambleBytes = len("NIST_1A\n   1024\n")
	preamble, err := in.take(preambleBytes)
	if err != nil {
		return nil, err
	}
	size, err := strconv.Atoi(strings.TrimSpace(string(preamble[len("NIST_1A"):])))
	if err != nil || size < preambleBytes || size > bufferBytes {
		return nil, errors.New("the header is damaged: its second line is not a likely header size")
	}
	text, err := in.take(size - preambleBytes)
	if err != nil {
		return nil, err
	}
	h := sphereHeader{}
	for line := range strings.Lines(string(text)) {
		if strings.HasPrefix(line, "end_head") {
			break
		}
		if words := strings.Fields(line); len(words) >= 3 { // name, type, value
			h[words[0]] = words[2]
		}
	}
	return h, nil
}

// number returns a field's value, the fallback if it is absent, or 0 if it is absurd.
func (h sphereHeader) number(name string, fallback int64) int64 {
	text, ok := h[name]
	if !ok {
		return fallback
	}
	value, err := strconv.ParseFloat(text, 64)
	if err != nil || !(math.Abs(value) < 1<<48) {
		return 0
	}
	return int64(math.Round(value))
}

func (h sphereHeader) encoding(coding string) (encoding, error) {
	width, order := h.number("sample_n_bytes", 2), h["sample_byte_format"]
	switch {
	case coding == "ulaw" || coding == "mu-law" || order == "mu-law":
		return muLaw, nil
	case coding == "alaw":
		return aLaw, nil
	case coding != "pcm" || width < 1 || width > 4:
		return encoding{}, fmt.Errorf("the header gives sample_coding %q in %s, which cannot be read", coding, count(width, "byte"))
	case width == 1 || order == "01" || order == "012" || order == "0123":
		return integer(int(width), little), nil
	case order == "10" || order == "210" || order == "3210":
		return integer(int(width), big), nil
	}
	return encoding{}, fmt.Errorf("the header gives sample_byte_format %q, so the byte order is unknown", order)
}
