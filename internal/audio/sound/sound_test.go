package sound

import (
	"errors"
	"io"
	"math"
	"net"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"lab7720/internal/audio"
	"lab7720/internal/testkit/soundtest"
)

func use(t *testing.T, server string) string {
	t.Setenv("PULSE_SERVER", server)
	t.Setenv("PULSE_COOKIE", filepath.Join(t.TempDir(), "cookie"))
	return server
}

func openBoth(t *testing.T) (audio.Source, *Speaker) {
	t.Helper()
	microphone, err := OpenMicrophone()
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = microphone.Close() })
	speaker, err := OpenSpeaker(8000)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = speaker.Close() })
	return microphone, speaker
}

// tone is 200 Hz at half of full scale.
func tone(rate int, length time.Duration) []float32 {
	samples := make([]float32, samplesIn(length, rate))
	for i := range samples {
		samples[i] = float32(math.Sin(2*math.Pi*200*float64(i)/float64(rate)) / 2)
	}
	return samples
}

// checkTone goes by the median cycle, since a busy machine may leave gaps.
func checkTone(t *testing.T, samples []float32, rate int) {
	t.Helper()
	var periods []int
	last := 0
	for i := 1; i < len(samples); i++ {
		if samples[i-1] < 0.25 && samples[i] >= 0.25 {
			periods, last = append(periods, i-last), i
		}
	}
	slices.Sort(periods)
	if peak := slices.Max(samples); len(periods) < 40 || periods[len(periods)/2] != rate/200 || peak < 0.49 || peak > 0.6 {
		t.Errorf("the peak is %g and the periods are %v", peak, periods)
	}
}

func TestTheMicrophoneHearsATone(t *testing.T) {
	server := use(t, soundtest.Start(t))
	source, _ := openBoth(t)
	if source.Length() != audio.Unknown {
		t.Errorf("the length is %d", source.Length())
	}
	soundtest.Play(t, server, tone(16000, time.Second/2), 16000)
	heard := make([]float32, samplesIn(microphoneBacklog, source.Rate()))
	n, err := source.Read(heard)
	if err != nil {
		t.Fatal(err)
	}
	checkTone(t, heard[:n], source.Rate())
}

func TestTheSpeakerPlaysItsQueueAndThenSilence(t *testing.T) {
	server := use(t, soundtest.Start(t))
	_, speaker := openBoth(t)
	speaker.Play(tone(8000, 3*MaxQueued))
	if queued := speaker.Queued(); queued > MaxQueued || queued < MaxQueued/2 {
		t.Errorf("%v is queued", queued)
	}
	checkTone(t, soundtest.Record(t, server, 700*time.Millisecond), soundtest.Rate)

	speaker.Clear()
	speaker.Play([]float32{float32(math.NaN())})
	after := soundtest.Record(t, server, time.Second)
	if peak := slices.Max(after[len(after)*3/4:]); peak != 0 || speaker.Queued() != 0 {
		t.Errorf("after Clear the peak is %g and %v is queued", peak, speaker.Queued())
	}
	if err := speaker.Close(); err != nil {
		t.Error(err)
	}
}

func readToTheEnd(source audio.Source) error {
	for block := make([]float32, 4096); ; {
		if _, err := source.Read(block); err != nil {
			return err
		}
	}
}

func TestCloseReleasesRead(t *testing.T) {
	use(t, soundtest.Start(t))
	source, _ := openBoth(t)
	time.AfterFunc(100*time.Millisecond, func() { _ = source.Close() })
	if err := readToTheEnd(source); err != io.EOF {
		t.Errorf("got %v", err)
	}
}

func TestADyingServerIsAnError(t *testing.T) {
	server, kill := soundtest.StartKillable(t)
	use(t, server)
	source, speaker := openBoth(t)
	kill()
	if err := readToTheEnd(source); !errors.Is(err, errLost) {
		t.Errorf("the microphone gave %v", err)
	}
	<-speaker.server.ended
	speaker.Play(tone(8000, time.Second))
	if queued, err := speaker.Queued(), speaker.Close(); queued != 0 || !errors.Is(err, errLost) {
		t.Errorf("the speaker holds %v and gave %v", queued, err)
	}
}

func TestWithoutAWorkingServerTheErrorShowsAPipe(t *testing.T) {
	for want, serve := range map[string]func(net.Conn){
		"no sound server":       nil,
		"lost the sound server": func(conn net.Conn) { _ = conn.Close() },
		"does not answer":       func(conn net.Conn) { _, _ = io.Copy(io.Discard, conn) },
	} {
		t.Run(want, func(t *testing.T) {
			server := use(t, soundtest.Absent(t))
			if serve != nil {
				listen(t, strings.TrimPrefix(server, "unix:"), serve)
			}
			_, recording := OpenMicrophone()
			_, playing := OpenSpeaker(8000)
			for pipe, err := range map[string]error{"| lab7720 console --raw-format": recording, "| ffplay": playing} {
				if err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), pipe) {
					t.Errorf("got %v", err)
				}
			}
		})
	}
}

func listen(t *testing.T, path string, serve func(net.Conn)) {
	listener, err := net.Listen("unix", path)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = listener.Close() })
	go func() {
		for conn, err := listener.Accept(); err == nil; conn, err = listener.Accept() {
			serve(conn)
		}
	}()
}

// FuzzParseServers only parses; it connects to nothing.
func FuzzParseServers(f *testing.F) {
	const list = "/a unix:/b {m}unix:/c tcp:host:1 host tcp6:[::1] {m} unix:"
	want := []address{{"unix", "/a"}, {"unix", "/b"}, {"unix", "/c"}, {"tcp", "host:1"}, {"tcp", "host:4713"}, {"tcp6", "[::1]:4713"}}
	if got := parseServers(list); !slices.Equal(got, want) {
		f.Errorf("got %v", got)
	}
	f.Add(list)
	f.Fuzz(func(t *testing.T, list string) {
		for _, server := range parseServers(list) {
			if server.place == "" {
				t.Errorf("%q gave an empty address", list)
			}
		}
	})
}
