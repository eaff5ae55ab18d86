//go:build linux

package sound

import (
	"slices"
	"strings"
	"testing"

	"lab7720/internal/testkit/soundtest"
	"lab7720/internal/testkit/testenv"
)

func TestPickingADevice(t *testing.T) {
	devices := []Device{
		{Index: 0, Name: "alsa_output.usb-headset.monitor", Description: "Monitor of Headset", monitor: true},
		{Index: 1, Name: "alsa_input.usb-headset", Description: "Headset"},
		{Index: 5, Name: "alsa_input.pci-7", Description: "Built-in Audio"},
	}
	for choice, want := range map[string]string{
		"alsa_input.pci-7": "pci-7", "5": "pci-7", "built-IN": "pci-7", "headset": "input.usb-headset", "monitor": ".monitor",
		"@DEFAULT_MONITOR@": "@DEFAULT_MONITOR@", "7": "error: the sound server has no input", "alsa": `error: "alsa" fits several`,
	} {
		got, err := pick(devices, Input, choice)
		if err != nil {
			got = "error: " + err.Error()
		}
		if !strings.Contains(got, want) || (err != nil) != strings.HasPrefix(want, "error") {
			t.Errorf("%s: got %s, want %s", choice, got, want)
		}
	}
}

// Sound gets from the speaker to the microphone only if neither takes the default.
func TestTheChosenDevicesAreUsed(t *testing.T) {
	server := soundtest.Start(t)
	soundtest.AddDevice(t, server, "other", "Elsewhere")
	t.Setenv("PULSE_SERVER", server)
	t.Setenv("PULSE_SOURCE", "loop.monitor")
	t.Setenv("PULSE_SINK", "loop")

	devices, err := Devices()
	for _, d := range devices {
		if d.Chosen != strings.HasPrefix(d.Name, "loop") || d.Default == d.Chosen || d.Default != strings.Contains(d.Description, "Elsewhere") {
			t.Errorf("got %+v", d)
		}
	}
	if err != nil || len(devices) != 4 {
		t.Fatalf("got %v, %v", devices, err)
	}

	microphone, err := OpenMicrophone()
	if err != nil {
		t.Fatal(err)
	}
	defer microphone.Close()
	speaker, err := OpenSpeaker(8000)
	if err != nil {
		t.Fatal(err)
	}
	defer speaker.Close()
	block := make([]float32, microphoneRate)
	heard := func() bool {
		speaker.Play(slices.Repeat([]float32{0.5}, 800))
		n, _ := microphone.Read(block)
		return n > 0 && slices.Max(block[:n]) > 0.25
	}
	if !testenv.Eventually(t, heard) {
		t.Error("the chosen input does not hear the chosen output")
	}

	t.Setenv("PULSE_SOURCE", "absent")
	t.Setenv("PULSE_SINK", "absent")
	_, inputErr := OpenMicrophone()
	_, outputErr := OpenSpeaker(8000)
	for _, err := range []error{inputErr, outputErr} {
		if err == nil || !strings.Contains(err.Error(), `"absent"`) || !strings.Contains(err.Error(), "other") {
			t.Errorf("got %v", err)
		}
	}
}
