package audio

import (
	"bytes"
	"crypto/md5"
	"encoding/binary"
	"math"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/iotest"

	"lab7720/internal/testkit/testenv"
)

func floats(t *testing.T, f32le []byte) []float32 {
	samples := make([]float32, len(f32le)/4)
	if _, err := binary.Decode(f32le, little, samples); err != nil {
		t.Fatal(err)
	}
	return samples
}

// TestSampleFiles checks each file against its row in the README, and its
// samples against sox, or against ffmpeg where the README says that sox fails.
func TestSampleFiles(t *testing.T) {
	dir := testenv.Data(t, "audio-formats")
	table := strings.ReplaceAll(string(load(t, filepath.Join(dir, "README.md"))), "refused | - | - | - | 44100 / 2 / 441", "f32 | 44100 | 2 | 441 | same")
	rows := regexp.MustCompile(`(?m)^\| (\w+/\S+) \| \w+ \| (\d+) \| (\d+) \| (\d+) \| (\w+)`).FindAllStringSubmatch(table, -1)
	if files, _ := filepath.Glob(filepath.Join(dir, "*", "*")); len(rows) == 0 || len(rows) != len(files) {
		t.Fatalf("%d rows for %d files", len(rows), len(files))
	}
	for _, row := range rows {
		t.Run(row[1], func(t *testing.T) {
			t.Parallel()
			path := filepath.Join(dir, row[1])
			got := read(path, Options{})
			facts := []string{strconv.Itoa(got.rate), strconv.Itoa(got.channels), strconv.FormatInt(got.length, 10)}
			if got.err != nil || !slices.Equal(facts, row[2:5]) {
				t.Fatalf("rate, channels and frames %v, want %v; error %v", facts, row[2:5], got.err)
			}
			readPipe(load(t, path)).check(t, got.samples, got.warnings)
			if strings.HasSuffix(path, ".flac") {
				checkFLACSum(t, load(t, path), got)
				return
			}
			peer := "ffmpeg -i - -f f32le -"
			if row[5] == "same" && !strings.HasSuffix(path, "64bit.wav") { // sox gives that length, but other samples
				peer = "sox -t " + filepath.Ext(path)[1:] + " - -t f32 -L -"
			}
			want := floats(t, run(t, load(t, path), peer))
			if got.warnings != "" || !slices.EqualFunc(got.samples, want, func(a, b float32) bool { return math.Abs(float64(a-b)) < 2e-7 }) {
				t.Errorf("samples differ from those of %s; warnings %q", peer, got.warnings)
			}
		})
	}
}

// checkFLACSum compares the samples with the MD5 sum that the encoder stored.
func checkFLACSum(t *testing.T, file []byte, got reading) {
	bits := int(big.Uint16(file[20:])>>4&31) + 1
	var plain []byte
	for _, sample := range got.samples {
		plain = binary.LittleEndian.AppendUint32(plain, uint32(int32(sample*float32(int(1)<<(bits-1)))))
		plain = plain[:len(plain)-4+(bits+7)/8]
	}
	if sum := md5.Sum(plain); !bytes.Equal(sum[:], file[26:42]) || got.warnings != "" {
		t.Errorf("the samples do not have the stored MD5 sum; warnings %q", got.warnings)
	}
}

// The tools read and write pipes here, so most headers state no true length.
func TestLosslessFormsGiveTheSameSamples(t *testing.T) {
	const sox, ffmpeg = "sox -t s16 -L -r 24000 -c 2 - ", "ffmpeg -f s16le -ar 24000 -ac 2 -i - "
	levels, want := warble(12000)
	for _, line := range []string{
		sox + "-t wav", sox + "-t wav -b 24", sox + "-t wav -b 32", sox + "-t wav -e float -b 64", sox + "-t wav -B",
		sox + "-t wav -B -b 24", sox + "-t aiff", sox + "-t aifc -e float -b 32", sox + "-t au", sox + "-t au -L",
		sox + "-t au -e float -b 64", sox + "-t sph -B", sox + "-t sph -L", sox + "-t flac -C 0", sox + "-t flac -C 8 -b 24",
		ffmpeg + "-f wav", ffmpeg + "-f wav -c:a pcm_f32le -rf64 always", ffmpeg + "-f aiff -c:a pcm_s16le",
		ffmpeg + "-f au -c:a pcm_s24be", ffmpeg + "-f flac -compression_level 12", ffmpeg + "-f flac -frame_size 17",
		ffmpeg + "-f flac -ch_mode left_side", ffmpeg + "-f flac -ch_mode right_side", ffmpeg + "-f flac -ch_mode mid_side",
		ffmpeg + "-f matroska -c:a flac",
	} {
		t.Run(strings.NewReplacer(sox, "sox ", ffmpeg, "ffmpeg ").Replace(line), func(t *testing.T) {
			t.Parallel()
			content := run(t, pack(little, levels), line, "-")
			read("-", Options{Stdin: iotest.OneByteReader(bytes.NewReader(content))}).check(t, want, "")
			got := read(save(t, "이름 with spaces.RAW", content), Options{})
			got.check(t, want, "")
			if got.rate != 24000 || got.channels != 2 || got.length != 6000 && got.length != Unknown {
				t.Errorf("%d Hz, %d channels, %d frames", got.rate, got.channels, got.length)
			}
		})
	}
}

func TestEveryRawFormatAgreesWithSox(t *testing.T) {
	levels, _ := warble(4000)
	soxType := strings.NewReplacer("mulaw", "ul", "alaw", "al", "le", " -L", "be", " -B")
	for _, name := range []string{"mulaw", "alaw", "u8", "s8", "s16le", "s16be", "s24le", "s24be", "s32le", "s32be", "f32le", "f32be", "f64le", "f64be"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			content := run(t, wav16(1, levels), "sox -t wav - -t "+soxType.Replace(name)+" -")
			want := floats(t, run(t, content, "sox -r 8000 -c 1 -t "+soxType.Replace(name)+" - -t f32 -L -"))
			read(save(t, "dump", content), Options{RawFormat: strings.ToUpper(name), RawRate: 16000}).check(t, want, "")
		})
	}
}

func TestRawByExtension(t *testing.T) {
	likeMP3 := []byte{0xFF, 0xFB, 0x70, 0xFF}
	read(save(t, "call.UL", likeMP3), Options{}).check(t, []float32{0, 32.0 / 32768, -120.0 / 32768, 0}, "")
	levels, want := warble(100)
	path := save(t, "dump.pcm", pack(little, levels))
	read(path, Options{}).check(t, want, "reading it as s16le, 8000 Hz, 1 channel")
	if got := read(path, Options{RawRate: 20000, RawChannels: 2}); got.rate != 20000 || got.length != 50 {
		t.Errorf("%d Hz, %d frames", got.rate, got.length)
	}
	read(save(t, "a.raw", wav16(1, levels)), Options{RawFormat: "u8"}).check(t, want, "flags are ignored")
}

func TestUnusualButSoundHeaders(t *testing.T) {
	levels, want := warble(300)
	format, data := formatChunk(tagInteger, 1, 8000, 16), chunk(little, "data", levels)
	odd := chunk(little, "note", "abc")
	common := chunk(big, "COMM", uint16(1), uint32(300), uint16(16), "\x40\x0b\xfa\x00\x00\x00\x00\x00\x00\x00")
	sound := chunk(big, "SSND", uint32(4), uint32(0), "skip", levels, "padding!")
	for name, content := range map[string][]byte{
		"odd chunks":          riff(odd, format, odd, data, odd),
		"odd chunk, unpadded": riff(format, odd[:len(odd)-1], data),
		"large chunks":        riff(chunk(little, "JUNK", make([]byte, 200001)), format, data, chunk(little, "LIST", make([]byte, 999))),
		"format last":         riff(data, format),
		"never finished":      pack(little, "RIFF", uint32(36), "WAVE", format, "data", uint32(0), levels),
		"wrong frame size":    riff(chunk(little, "fmt ", []uint16{1, 1, 8000, 0, 16000, 0, 4, 16}), data),
		"ID3 tag first":       pack(little, "ID3\x03\x00\x00\x00\x00\x01\x00", make([]byte, 128), riff(format, data)),
		"AIFF with an offset": chunk(big, "FORM", "AIFF", common, sound),
		"AIFF, format last":   chunk(big, "FORM", "AIFF", sound, common),
	} {
		t.Run(name, func(t *testing.T) {
			read(save(t, "x.wav", content), Options{}).check(t, want, "")
			if piped := readPipe(content); strings.Contains(name, "format last") {
				piped.checkError(t, "chunk before its samples")
			} else {
				piped.check(t, want, "")
			}
		})
	}
}

func TestLossyFormatsGoThroughFFmpeg(t *testing.T) {
	levels, _ := warble(16000)
	for name, flags := range map[string]string{
		"x.mp3": "", "bare.mp3": "-id3v2_version 0", "x.ogg": "", "x.opus": "", "x.m4a": "-movflags faststart", "x.aac": "",
		"adpcm.wav": "-c:a adpcm_ima_wav", "ima4.aiff": "-c:a adpcm_ima_qt",
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			made := filepath.Join(t.TempDir(), name)
			run(t, wav16(1, levels), "ffmpeg -i - "+flags, made)
			want := floats(t, run(t, nil, "ffmpeg -i", made, "-f", "f32le", "-"))
			read(save(t, "-misnamed.raw", load(t, made)), Options{}).check(t, want, "")
			// On a pipe ffmpeg cannot always tell the encoder's final padding.
			piped := readPipe(load(t, made))
			piped.samples = piped.samples[:min(len(want), len(piped.samples))]
			piped.check(t, want, "")
		})
	}
}

func TestFFmpegTroubleIsExplained(t *testing.T) {
	path := save(t, "it's mine.ogg", []byte("OggS and then nothing of use"))
	t.Run("missing", func(t *testing.T) {
		t.Setenv("PATH", t.TempDir())
		read(path, Options{}).checkError(t, "is Ogg or Opus", "ffmpeg -i '", `it'\''s mine.ogg' converted.wav`)
		readPipe(riff(formatChunk(0x11, 1, 8000, 4), chunk(little, "data", "1234"))).checkError(t, "IMA ADPCM", "needs ffmpeg")
	})
	testenv.Program(t, "ffmpeg")
	read(path, Options{}).checkError(t, path, "ffmpeg cannot decode it")

	levels, _ := warble(40000)
	path = filepath.Join(t.TempDir(), "whole.mp3")
	run(t, wav16(1, levels), "ffmpeg -i -", path)
	whole := load(t, path)
	if got := read(save(t, "cut.mp3", whole[:len(whole)/2]), Options{}); len(got.samples) < 15000 || !strings.Contains(got.warnings, "cut short") {
		t.Errorf("half an MP3 file gave %d samples, warnings %q and error %v", len(got.samples), got.warnings, got.err)
	}
}
