package audio

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"golang.org/x/term"
)

const (
	bufferBytes = 1 << 16
	// maxKeptHeader bounds the start of a pipe that is kept for ffmpeg.
	maxKeptHeader = 1 << 20
)

// input is the bytes of a file or pipe.
type input struct {
	*bufio.Reader
	path    string
	options Options

	file   *os.File // nil for standard input
	size   int64    // of a regular file, else Unknown
	offset int64    // of the next byte, while the header is read
	header []byte   // what take and skip have consumed of a pipe
}

func newInput(path string, options Options) *input {
	return &input{path: path, options: options, size: Unknown}
}

// open connects to the file and reads its header.
func (in *input) open() (stream, error) {
	source, err := in.connect()
	if err != nil {
		return stream{}, err
	}
	if file, ok := source.(*os.File); ok && isTerminal(file) {
		return stream{}, errors.New("is a terminal; pipe audio in, or name a file")
	}
	in.Reader = bufio.NewReaderSize(source, bufferBytes)
	f, err := identify(in)
	if err != nil {
		return stream{}, err
	}
	s, err := f.open(in)
	if isEnd(err) {
		err = fmt.Errorf("ends inside its %s header, before any audio", f.name)
	}
	return s, err
}

func isTerminal(file *os.File) bool {
	info, err := file.Stat()
	return err == nil && info.Mode()&fs.ModeCharDevice != 0 && term.IsTerminal(int(file.Fd()))
}

func (in *input) connect() (source io.Reader, err error) {
	if in.path == "-" {
		if in.options.Stdin != nil {
			return in.options.Stdin, nil
		}
		return os.Stdin, nil
	}
	in.file, err = os.Open(in.path)
	if err != nil {
		return nil, err
	}
	info, err := in.file.Stat()
	switch {
	case err != nil:
		return nil, err
	case info.IsDir():
		return nil, errors.New("is a folder, not an audio file")
	case info.Mode().IsRegular():
		in.size = info.Size()
	}
	return in.file, nil
}

func (in *input) close() error {
	file := in.file
	if file == nil {
		return nil
	}
	in.file = nil
	return file.Close()
}

func (in *input) seekable() bool { return in.size != Unknown }

// remaining returns how many bytes are left, or Unknown.
func (in *input) remaining() int64 {
	if !in.seekable() {
		return Unknown
	}
	return max(0, in.size-in.offset)
}

// arrived waits for at least n bytes and returns all that are buffered, without
// consuming them. It returns fewer only with an error.
func (in *input) arrived(n int) ([]byte, error) {
	_, err := in.Peek(n)
	data, _ := in.Peek(in.Buffered())
	return data, err
}

// take consumes n bytes of a header, at most bufferBytes. They are valid until
// the next read.
func (in *input) take(n int) ([]byte, error) {
	data, err := in.Peek(n)
	if err != nil {
		return nil, err
	}
	if !in.seekable() && in.offset+int64(n) <= maxKeptHeader {
		in.header = append(in.header, data...)
	}
	in.offset += int64(n)
	_, err = in.Discard(n)
	return data, err
}

// skip consumes n bytes of a header.
func (in *input) skip(n int64) error {
	if in.seekable() && n > int64(in.Buffered()) {
		return in.seek(in.offset + n)
	}
	for ; n > 0; n -= bufferBytes {
		if _, err := in.take(int(min(n, bufferBytes))); err != nil {
			return err
		}
	}
	return nil
}

func (in *input) seek(offset int64) error {
	if offset < 0 || offset > in.size {
		return io.ErrUnexpectedEOF
	}
	in.offset = offset
	in.Reset(in.file)
	_, err := in.file.Seek(offset, io.SeekStart)
	return err
}

func (in *input) name() string {
	switch in.path {
	case "":
		return "the demo"
	case "-":
		return "standard input"
	}
	return in.path
}

// failure puts the input's name, once, before err.
func (in *input) failure(err error) error {
	if pathErr, ok := err.(*fs.PathError); ok {
		err = pathErr.Err
	}
	return fmt.Errorf("%s: %w", in.name(), err)
}

func (in *input) warn(format string, args ...any) {
	if in.options.Warn != nil {
		in.options.Warn(in.name() + ": " + fmt.Sprintf(format, args...))
	}
}

func (in *input) warnCutShort(held, promised int64, rate int) {
	in.warn("is cut short: it holds %s (%s) of the %s that its header gives",
		seconds(held, rate), count(held, "frame"), seconds(promised, rate))
}
