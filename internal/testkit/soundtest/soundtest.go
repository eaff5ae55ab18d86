// Package soundtest gives a test a PulseAudio server of its own, where whatever
// is played comes back through the microphone. It plays and records with
// PulseAudio's programs, so it shares no code with what it checks.
package soundtest

import (
	"bytes"
	"context"
	"encoding/binary"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"lab7720/internal/testkit/testenv"
)

// Rate is the server's sample rate, and that of what Record returns.
const Rate = 48000

// Start runs a server until the test ends and returns the value for PULSE_SERVER.
func Start(t testing.TB) (server string) {
	t.Helper()
	server, _ = StartKillable(t)
	return server
}

// StartKillable is Start with a way to make the server die early.
func StartKillable(t testing.TB) (server string, kill func()) {
	t.Helper()
	server = Absent(t)
	ctx, cancel := context.WithCancel(context.Background())
	// Without norewinds an idle null sink sleeps for two seconds at a time.
	daemon := command(ctx, t, server, "pulseaudio", "-n", "--daemonize=no", "--use-pid-file=no",
		"--exit-idle-time=600", "--disable-shm", "--realtime=no", "--high-priority=no",
		"-L", "module-null-sink sink_name=loop norewinds=1 format=float32le channels=1 rate="+strconv.Itoa(Rate),
		"-L", "module-native-protocol-unix auth-anonymous=1 auth-cookie-enabled=0 socket="+socket(server))
	var log bytes.Buffer
	daemon.Stderr = &log
	if err := daemon.Start(); err != nil {
		cancel()
		t.Fatal(err)
	}
	kill = func() {
		cancel()
		_ = daemon.Wait()
	}
	t.Cleanup(kill)
	listening := func() bool {
		conn, err := net.Dial("unix", socket(server))
		if err == nil {
			_ = conn.Close()
		}
		return err == nil
	}
	if !testenv.Eventually(t, listening) {
		kill()
		t.Fatalf("PulseAudio did not start:\n%s", &log)
	}
	// This also waits until the server answers.
	run(t, command(testenv.Context(t), t, server, "pactl", "set-default-source", "loop.monitor"))
	return server, kill
}

// AddDevice gives a server another output, whose sound comes back through the
// input NAME.monitor, and makes that pair the default.
func AddDevice(t testing.TB, server, name, description string) {
	t.Helper()
	for _, args := range [][]string{
		{"load-module", "module-null-sink", "sink_name=" + name, "norewinds=1", "sink_properties=device.description=" + description},
		{"set-default-sink", name}, {"set-default-source", name + ".monitor"},
	} {
		run(t, command(testenv.Context(t), t, server, "pactl", args...))
	}
}

// Absent returns a value for PULSE_SERVER at which nothing listens.
func Absent(t testing.TB) (server string) {
	t.Helper()
	dir, err := os.MkdirTemp("", "sound") // t.TempDir can be too long for a socket's name
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = os.RemoveAll(dir) })
	return "unix:" + filepath.Join(dir, "native")
}

// Play sends samples to the microphone and returns when they have been played.
func Play(t testing.TB, server string, samples []float32, rate int) {
	t.Helper()
	player := pacat(testenv.Context(t), t, server, "--playback", rate)
	raw, _ := binary.Append(nil, binary.LittleEndian, samples)
	player.Stdin = bytes.NewReader(raw)
	run(t, player)
}

// Record returns what is played over the next while, at Rate.
func Record(t testing.TB, server string, duration time.Duration) []float32 {
	t.Helper()
	ctx, cancel := context.WithCancel(testenv.Context(t))
	defer cancel()
	recorder := pacat(ctx, t, server, "--record", Rate)
	output, err := recorder.StdoutPipe()
	if err == nil {
		err = recorder.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	samples := make([]float32, duration*Rate/time.Second)
	err = binary.Read(output, binary.LittleEndian, samples)
	cancel()
	_ = recorder.Wait()
	if err != nil {
		t.Fatalf("recording: %v", err)
	}
	return samples
}

func socket(server string) string { return strings.TrimPrefix(server, "unix:") }

func pacat(ctx context.Context, t testing.TB, server, direction string, rate int) *exec.Cmd {
	t.Helper()
	return command(ctx, t, server, "pacat", direction, "--raw", "--format=float32le", "--channels=1",
		"--latency-msec=100", "--rate="+strconv.Itoa(rate))
}

// command keeps a program away from the user's own server, settings and D-Bus.
func command(ctx context.Context, t testing.TB, server, program string, args ...string) *exec.Cmd {
	t.Helper()
	cmd := exec.CommandContext(ctx, testenv.Program(t, program), args...)
	dir := filepath.Dir(socket(server))
	noBus := "unix:path=" + filepath.Join(dir, "no-bus")
	cmd.Env = []string{
		"PULSE_SERVER=" + server, "HOME=" + dir, "XDG_RUNTIME_DIR=" + dir,
		"DBUS_SESSION_BUS_ADDRESS=" + noBus, "DBUS_SYSTEM_BUS_ADDRESS=" + noBus,
	}
	return cmd
}

func run(t testing.TB, cmd *exec.Cmd) {
	t.Helper()
	if output, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("%s: %v\n%s", cmd, err, output)
	}
}
