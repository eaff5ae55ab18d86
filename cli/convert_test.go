package cli

import (
	"bytes"
	"os"
	"strings"
	"testing"
)

func runConvert(stdin string, args ...string) (stdout, stderr string, err error) {
	var out, messages bytes.Buffer
	cmd := newConvertCommand()
	cmd.SilenceUsage, cmd.SilenceErrors = true, true
	cmd.SetArgs(args)
	cmd.SetIn(strings.NewReader(stdin))
	cmd.SetOut(&out)
	cmd.SetErr(&messages)
	err = cmd.Execute()
	return out.String(), messages.String(), err
}

func TestConvert(t *testing.T) {
	t.Chdir(t.TempDir())
	const headerBytes = 44
	_, stderr, err := runConvert("\x01\x02\x03\x04\x05\x06\x07\x08",
		"--raw-format=s16be", "--raw-rate=20000", "--raw-channels=2", "-", "two.wav")
	written, _ := os.ReadFile("two.wav")
	if err != nil || stderr != "" || string(written[headerBytes:]) != "\x02\x01\x04\x03\x06\x05\x08\x07" {
		t.Fatalf("wrote %q; error %v; messages %q", written, err, stderr)
	}
	stdout, _, err := runConvert("", "--channel=2", "two.wav", "-")
	if err != nil || stdout[headerBytes:] != "\x04\x03\x08\x07" || stdout[22:28] != "\x01\x00\x20\x4e\x00\x00" {
		t.Errorf("channel 2 is %q; error %v", stdout, err)
	}
	if _, stderr, err := runConvert(string(written[:headerBytes+5]), "-", "-"); err != nil || !strings.Contains(stderr, "warning: standard input: is cut short") {
		t.Errorf("a cut file gave error %v and messages %q", err, stderr)
	}

	for want, args := range map[string][]string{
		"same file":        {"two.wav", "./two.wav"},
		"no channel 3":     {"--channel=3", "two.wav", "out.wav"},
		"counted from 1":   {"--channel=0", "two.wav", "out.wav"},
		"no audio samples": {"-", "out.wav"},
		"takes two files":  {"two.wav"},
	} {
		if _, _, err := runConvert(stdout[:headerBytes], args...); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: error %v, want %q", args, err, want)
		}
	}
	after, _ := os.ReadFile("two.wav")
	if entries, _ := os.ReadDir("."); len(entries) != 1 || !bytes.Equal(after, written) {
		t.Errorf("failures changed the input or left files: %v", entries)
	}
}
