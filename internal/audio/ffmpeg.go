package audio

import (
	"bufio"
	"bytes"
	"cmp"
	"fmt"
	"io"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"
)

// external makes the table row of a format that ffmpeg decodes.
func external(name, demuxer string, magic func([]byte) bool) format {
	return format{name: name, magic: magic, open: func(in *input) (stream, error) {
		return openExternal(in, name, demuxer)
	}}
}

// ffmpeg decodes through a child process, which writes floating-point WAV.
type ffmpeg struct {
	in         *input
	name       string // of the format
	command    *exec.Cmd
	samples    decoder
	complaints firstBytes
	given      int64 // samples
	// whole reports whether so many samples are all that the input holds, whatever ffmpeg says. It may be nil.
	whole func(samples int64) bool
}

// openExternal hands the whole input to ffmpeg. Naming the demuxer and the one
// protocol keeps a file from acting as a playlist that leads elsewhere.
func openExternal(in *input, name, demuxer string, settings ...string) (stream, error) {
	program, err := exec.LookPath("ffmpeg")
	if err != nil {
		return stream{}, fmt.Errorf("is %s, which needs ffmpeg on the PATH; install it, or convert the file elsewhere with: %s",
			name, conversionCommand(in.path))
	}
	protocol, address := "pipe", "0"
	if in.seekable() {
		protocol, address = "file", in.path
		if real, err := filepath.EvalSymlinks(in.path); err == nil {
			address = real // /dev/stdin would mean something else to the child
		}
	} else if int64(len(in.header)) != in.offset && in.offset > 0 && demuxer != "mp3" && demuxer != "aac" {
		return stream{}, fmt.Errorf("is %s with a header too large for a pipe; name the file instead", name)
	}
	arguments := slices.Concat([]string{"-nostdin", "-loglevel", "level+warning", "-protocol_whitelist", protocol, "-f", demuxer}, settings,
		[]string{"-i", protocol + ":" + address, "-map", "0:a:0", "-map_metadata", "-1", "-codec:a", "pcm_f32le", "-f", "wav", "pipe:1"})
	f := &ffmpeg{in: in, name: name, command: exec.Command(program, arguments...)}
	output, err := f.start()
	if err != nil {
		return stream{}, fmt.Errorf("is %s, and ffmpeg did not start: %w", name, err)
	}
	s, err := f.readHeader(output)
	if err != nil {
		_ = f.Close()
	}
	return s, err
}

func (f *ffmpeg) start() (io.Reader, error) {
	f.command.Stderr = &f.complaints
	f.command.WaitDelay = time.Second
	output, err := f.command.StdoutPipe()
	if err != nil {
		return nil, err
	}
	if f.in.seekable() {
		return output, f.command.Start()
	}
	feed, err := f.command.StdinPipe()
	if err == nil {
		err = f.command.Start()
	}
	if err != nil {
		return nil, err
	}
	header := f.in.header
	if int64(len(header)) != f.in.offset {
		header = nil // only an oversized tag is lost
	}
	// Not command.Stdin, because Wait would then block on a pipe that stays silent.
	go func(source io.Reader) {
		_, _ = io.Copy(feed, source)
		_ = feed.Close()
	}(io.MultiReader(bytes.NewReader(header), f.in.Reader))
	return output, nil
}

func (f *ffmpeg) readHeader(output io.Reader) (stream, error) {
	decoded := newInput(f.in.path, f.in.options)
	decoded.Reader = bufio.NewReaderSize(output, bufferBytes)
	s, err := openWAV(decoded)
	if isEnd(err) {
		return stream{}, f.failure(f.command.Wait())
	}
	f.samples, s.decoder, s.format = s.decoder, f, f.name+", through ffmpeg"
	return s, err
}

func (f *ffmpeg) decode(dst []float32) (int, error) {
	n, err := f.samples.decode(dst)
	if !isEnd(err) {
		f.given += int64(n)
		return n, err
	}
	exit := f.command.Wait()
	if exit != nil || f.given == 0 {
		return 0, f.failure(exit)
	}
	if complaint := f.complaints.line(); complaint != "" && (f.whole == nil || !f.whole(f.given)) {
		f.in.warn("may be damaged or cut short; ffmpeg says %q", complaint)
	}
	return 0, err
}

func (f *ffmpeg) failure(exit error) error {
	cause := "no audio"
	if exit != nil {
		cause = exit.Error()
	}
	advice := ""
	if !f.in.seekable() {
		advice = "; some files cannot be read from a pipe, so try naming it"
	}
	return fmt.Errorf("ffmpeg cannot decode it as %s: %q%s", f.name, cmp.Or(f.complaints.line(), cause), advice)
}

// Close stops the child unless it has ended.
func (f *ffmpeg) Close() error {
	if f.command.ProcessState == nil {
		_ = f.command.Process.Kill()
		_ = f.command.Wait()
	}
	return nil
}

// firstBytes is a writer that keeps only the start of what it is given.
type firstBytes struct{ kept []byte }

func (b *firstBytes) Write(p []byte) (int, error) {
	const limit = 1 << 14
	b.kept = append(b.kept, p[:min(len(p), limit-len(b.kept))]...)
	return len(p), nil
}

// line returns ffmpeg's first error, or its warning that an MP3 file is shorter
// than its header says. Its other warnings come with sound files too.
func (b *firstBytes) line() string {
	found := regexp.MustCompile(`\[(?:error|fatal)\] (.*)|filesize and duration do not match`).FindSubmatch(b.kept)
	if found == nil {
		return ""
	}
	return strings.TrimSpace(cmp.Or(string(found[1]), string(found[0])))
}

// conversionCommand is safe to paste into a shell.
func conversionCommand(path string) string {
	if path == "-" {
		path = "FILE"
	}
	if regexp.MustCompile(`[^\pL\pN_./-]`).MatchString(path) {
		path = "'" + strings.ReplaceAll(path, "'", `'\''`) + "'"
	}
	return "ffmpeg -i " + path + " converted.wav"
}
