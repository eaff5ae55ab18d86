// Package textfile reads text as people save it, and makes outside text safe
// to show on a terminal.
package textfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	utf16 "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// ErrBinary is wrapped by the error for content that is not text.
var ErrBinary = errors.New("not a text file")

const (
	ctrlZ     = "\x1a"
	cpmRecord = 128 // CP/M leaves up to a record of rubbish after Ctrl-Z
	utf8Mark  = "\ufeff"
)

// wideEncodings has UTF-32 first, as its little-endian mark begins with UTF-16's.
var wideEncodings = []struct {
	mark string
	encoding.Encoding
}{
	{"\xff\xfe\x00\x00", utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)},
	{"\x00\x00\xfe\xff", utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)},
	{"\xff\xfe", utf16.UTF16(utf16.LittleEndian, utf16.IgnoreBOM)},
	{"\xfe\xff", utf16.UTF16(utf16.BigEndian, utf16.IgnoreBOM)},
}

// Read returns the decoded text of a file of at most limit bytes. Its errors
// name the file.
func Read(path string, limit int64) (string, error) {
	content, err := ReadBytes(path, limit)
	if err != nil {
		return "", err
	}
	text, err := Decode(content)
	if err != nil {
		return "", fmt.Errorf("%s: %w", Printable(path), err)
	}
	return text, nil
}

// ReadBytes is Read without the decoding, for a file that may be text or binary.
func ReadBytes(path string, limit int64) ([]byte, error) {
	content, err := readAtMost(path, limit+1)
	if pathErr := (*fs.PathError)(nil); errors.As(err, &pathErr) {
		err = pathErr.Err
	}
	if err == nil && int64(len(content)) > limit {
		err = fmt.Errorf("larger than the limit of %d bytes", limit)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", Printable(path), err)
	}
	return content, nil
}

func readAtMost(path string, size int64) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return io.ReadAll(io.LimitReader(file, size))
}

// Decode turns UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, into
// UTF-8 with "\n" line ends, and stops at a closing Ctrl-Z. It guesses no
// legacy code page: such characters become U+FFFD, which is harmless in a
// comment and which a parser can refuse elsewhere.
func Decode(content []byte) (string, error) {
	text := cutAtEndMark(widen(content))
	if at := strings.IndexFunc(text, isBinary); at >= 0 {
		line := 1 + strings.Count(text[:at], "\n")
		return "", fmt.Errorf("%w: line %d holds the control byte %02Xh", ErrBinary, line, text[at])
	}
	// Marks also turn up in the middle, where files were joined.
	text = strings.ReplaceAll(strings.ToValidUTF8(text, "\ufffd"), utf8Mark, "")
	return lineEnds.Replace(text), nil
}

// CR CR LF is what a second conversion to Windows line ends leaves.
var lineEnds = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n")

// widen decodes UTF-16 and UTF-32, and returns anything else as it is.
func widen(content []byte) string {
	for _, wide := range wideEncodings {
		if bytes.HasPrefix(content, []byte(wide.mark)) {
			text, _ := wide.NewDecoder().Bytes(content) // bad units become U+FFFD
			return string(text)
		}
	}
	best, bestShare := content, 0.1
	if bytes.IndexByte(content, 0) >= 0 {
		for _, wide := range wideEncodings {
			text, _ := wide.NewDecoder().Bytes(content)
			if share := asciiShare(cutAtEndMark(string(text))); share > bestShare {
				best, bestShare = text, share
			}
		}
	}
	return string(best)
}

// asciiShare rates a guessed decoding: 0 if it cannot be text.
func asciiShare(text string) float64 {
	ascii, all := 0, 0
	for _, r := range text {
		if isBinary(r) || r == utf8.RuneError {
			return 0
		}
		if r < utf8.RuneSelf {
			ascii++
		}
		all++
	}
	return float64(ascii) / float64(max(all, 1))
}

func cutAtEndMark(text string) string {
	before, after, found := strings.Cut(text, ctrlZ)
	if found && len(strings.Trim(after, ctrlZ+"\x00")) < cpmRecord {
		return before
	}
	return text
}

// isBinary lets through white space, and the escape and shifts of ISO 2022.
func isBinary(r rune) bool {
	return r < ' ' && !strings.ContainsRune("\t\n\v\f\r\x0e\x0f\x1b", r)
}

// Printable returns text as one line that cannot steer a terminal. Tabs and
// line breaks become a space each; other control characters, direction
// overrides and invalid bytes become U+FFFD.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == '\t' || r == '\n' || r == '\r' || r == '\u2028' || r == '\u2029':
			return ' '
		case unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r):
			return utf8.RuneError
		}
		return r
	}, text)
}
