package serial

import (
	"fmt"
	"io"
	"net"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"lab7720/hw"
)

const ms = time.Millisecond

// printed plays a sketch, in which a line such as "+20" is a wait in milliseconds, until it has ended.
func printed(t *testing.T, options Options, sketch string) (all hw.Batch, info hw.Info) {
	synctest.Test(t, func(t *testing.T) {
		options.Protocol, options.EndWithLines = Text, true
		d, _, cable := attach(t, options)
		go func() {
			for line := range strings.Lines(sketch) {
				if wait, err := time.ParseDuration(strings.TrimSpace(line) + "ms"); err == nil && line[0] == '+' {
					time.Sleep(wait)
				} else {
					io.WriteString(cable, line)
				}
			}
		}()
		all, _ = gather(d, 1<<30)
		info = d.Info()
		time.Sleep(time.Minute) // for the sketch to finish
	})
	return all, info
}

func repeat(count int, line func(i int) string) string {
	var sketch strings.Builder
	for i := range count {
		sketch.WriteString(line(i) + "\n")
	}
	return sketch.String()
}

func told(events []hw.Event, kind hw.EventKind) (text string) {
	for _, event := range events {
		if event.Kind == kind {
			text += event.Text + "\n"
		}
	}
	return text
}

func TestEachLineGetsItsTrueTime(t *testing.T) {
	const count = 40
	stamped := func(format string, stamp func(i int) any) string {
		return repeat(count, func(i int) string { return fmt.Sprintf(format, stamp(i)) })
	}
	every := func(step int) func(int) any { return func(i int) any { return step * i } }
	for name, c := range map[string]struct {
		options     Options
		sketch      string
		first, step time.Duration
		rule        string
	}{
		"burst":        {sketch: strings.Repeat("100\n", count), step: 16 * ms, rule: "burst"},
		"stalled":      {sketch: strings.Repeat("100\n", count-1) + "+60\n100\n", step: 16 * ms, rule: "burst"},
		"paced":        {sketch: strings.Repeat("100\n+22\n", count), step: 22 * ms, rule: "arrived"},
		"slow":         {sketch: strings.Repeat("100\n+700\n", count), step: 700 * ms, rule: "arrived"},
		"in pairs":     {sketch: strings.Repeat("100\n100\n+20\n", count/2), step: 10 * ms, rule: "arrived"},
		"backlog":      {sketch: strings.Repeat("100\n", 10) + strings.Repeat("+10\n100\n", count-10), step: 10 * ms, rule: "arrived"},
		"period":       {options: Options{LinePeriod: 5 * ms}, sketch: strings.Repeat("100\n+22\n", count), step: 5 * ms, rule: "5ms for each"},
		"seconds":      {sketch: "time,f0\n" + stamped("%.3f,100", func(i int) any { return 0.05 * float64(i) }), step: 50 * ms, rule: "field time, in seconds"},
		"bare ms":      {sketch: stamped("t=%d f0=100", every(20)), step: 20 * ms, rule: "milliseconds"},
		"bare µs":      {sketch: stamped("t=%d f0=100", every(20000)), step: 20 * ms, rule: "microseconds"},
		"slow ms":      {sketch: stamped("t=%d f0=100\n+1500", every(1500)), step: 1500 * ms, rule: "milliseconds"},
		"long running": {sketch: stamped("millis=%d f0=100", func(i int) any { return 987654 + 20*i }), step: 20 * ms, rule: "from 987654"},
		"wraps":        {sketch: stamped("micros=%d f0=100", func(i int) any { return uint32(1<<32 - 95000 + 10000*i) }), step: 10 * ms, rule: "micros"},
		"signed":       {sketch: stamped("ms=%d f0=100", func(i int) any { return int16(32700 + 10*i) }), step: 10 * ms, rule: "field ms"},
		"restarts":     {sketch: stamped("ms=%d f0=100\n+20", func(i int) any { return i % 25 * 20 }), step: 20 * ms, rule: "restart"},
		"teleplot":     {sketch: stamped(">pitch:%d:100", func(i int) any { return 1000 + 20*i }), first: time.Second, step: 20 * ms, rule: "Teleplot"},
		"idf":          {sketch: stamped("\x1b[0;32mI (%d) a: f0=100\x1b[0m", every(30)), step: 30 * ms, rule: "ESP-IDF"},
		"half stamped": {sketch: repeat(count/2, func(i int) string { return fmt.Sprintf("ms=%d f0=100\nno pitch", 40*i) }), step: 20 * ms, rule: "field ms"},
		"counter":      {sketch: stamped("t=%d f0=100\n+20", every(1)), step: 20 * ms, rule: "arrived"},
		"duration":     {sketch: stamped("time=%d ms f0=100\n+20", func(i int) any { return 3 + i*i%5 }), step: 20 * ms, rule: "arrived"},
		"named":        {options: Options{TimeField: "n:ms"}, sketch: stamped("n=%d f0=100", every(1)), step: ms, rule: "field n"},
		"misnamed":     {options: Options{TimeField: "n"}, sketch: stamped("ms=%d f0=100\n+20", every(7)), step: 20 * ms, rule: "no stamps have come"},
	} {
		all, _ := printed(t, c.options, c.sketch)
		if rules := told(all.Events, hw.EventClock) + told(all.Events, hw.EventLink); len(all.Results) != count || !strings.Contains(rules, c.rule) {
			t.Errorf("%s: %d results, and %q", name, len(all.Results), rules)
		}
		for i, result := range all.Results {
			if want := c.first + time.Duration(i)*c.step; result.Frame != int64(i) || result.At != want {
				t.Errorf("%s: result %d is frame %d at %v, not %v", name, i, result.Frame, result.At, want)
				break
			}
		}
	}
}

func TestTheAudioGoesByTimeAndPlaysOnInSilence(t *testing.T) {
	all, _ := printed(t, Options{Audio: &counting{length: 200}}, strings.Repeat("100\n+50\n", 20))
	if len(all.Results) != 20 || len(all.Audio) != 200 || told(all.Events, hw.EventGap) != "" {
		t.Errorf("%d results, %d frames of audio and %+v", len(all.Results), len(all.Audio), all.Events)
	}
	for linger, want := range map[time.Duration]int{0: 10, 160 * ms: 15} {
		all, _ = printed(t, Options{Audio: &counting{length: 20}, Ending: Ending{Linger: linger}}, strings.Repeat("100\n+32\n", 50))
		if len(all.Results) != want {
			t.Errorf("%d results in 320 ms and %v more", len(all.Results), linger)
		}
	}
}

func TestADeviceWithNoPitchGivesItsFields(t *testing.T) {
	all, info := printed(t, Options{}, "version=2\n"+strings.Repeat("temp=21.5 vbat=3.7\n+5000\n", 4))
	if len(all.Results) != 4 || all.Results[3].At != 15*time.Second || len(gaps(all.Events)) > 0 || !info.NoPitch ||
		!slices.Equal(all.Results[0].Detail.Fields, []hw.Field{{Name: "temp", Value: 21.5}, {Name: "vbat", Value: 3.7}}) {
		t.Errorf("got %+v", all)
	}
	if !strings.Contains(told(all.Events, hw.EventLink), "fields seen are version, temp, vbat") {
		t.Errorf("got %+v", all.Events)
	}
}

func TestOtherFieldsJoinThePitch(t *testing.T) {
	all, info := printed(t, Options{}, strings.Repeat(">level:3\n>pitch:100\n+20\n", 100))
	if len(all.Results) != 100 || info.NoPitch || !slices.Equal(info.Signals, []string{"level", "pitch"}) || all.Results[99].Detail.Fields[0].Value != 3 {
		t.Errorf("%d results from %+v", len(all.Results), info)
	}
}

type wiredCable struct {
	net.Conn
	levels chan string
}

func (w wiredCable) SetDTR(on bool) error { w.levels <- fmt.Sprint("DTR ", on); return nil }
func (w wiredCable) SetRTS(on bool) error { w.levels <- fmt.Sprint("RTS ", on); return nil }

func TestWhatIsSentArrivesAndIsTold(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		host, cable := net.Pipe()
		port := wiredCable{host, make(chan string, 1)}
		d, _ := open("port", Options{Protocol: Text, Send: "go\n"}, func() (io.ReadWriteCloser, error) { return port, nil })
		defer d.Close()
		expect := func(want string) {
			got := make([]byte, len(want))
			if io.ReadFull(cable, got); string(got) != want {
				t.Errorf("the device got %q", got)
			}
		}
		start := time.Now()
		expect("go\n")
		if time.Since(start) < 2*time.Second {
			t.Error("a boot loader would have swallowed it")
		}
		io.WriteString(cable, "ready\n")
		synctest.Wait()
		if state := d.Status().State; state != Connected {
			t.Errorf("the device is %s", state)
		}
		d.Send("\x01\xff")
		expect("\x01\xff")
		d.SetWire(RTS, false)
		d.SetField("tone")
		if level := <-port.levels; level != "RTS false" {
			t.Error(level)
		}
		synctest.Wait()
		io.WriteString(cable, "tone=220\n")
		all, _ := gather(d, 1)
		if sent := told(all.Events, hw.EventSent); sent != "\"go\\n\"\nhex 01FF\nRTS off\n" || all.Results[0].Hz != 220 || told(all.Events, hw.EventSaid) != "ready\n" {
			t.Errorf("got %+v", all)
		}
	})
}

// FuzzTimes plays any lines at any pace.
func FuzzTimes(f *testing.F) {
	f.Add("ms=1 f0=1\n+5\nms=9e18 f0=1\nms=-9e18 f0=1\nno pitch\n>a:5:1\n>a:5:1;4:2\n+3000\nI (7) a: t=1 b=2\n")
	f.Fuzz(func(t *testing.T, sketch string) {
		var short strings.Builder
		for line := range strings.Lines(sketch[:min(len(sketch), 2000)]) {
			if line[0] != '+' || len(line) <= len("+999\n") && strings.Trim(line, "+0123456789\n") == "" {
				short.WriteString(line)
			}
		}
		if strings.Count(short.String(), "+") > 50 {
			return
		}
		all, _ := printed(t, Options{Patience: time.Second}, short.String())
		for i, result := range all.Results {
			if result.At < 0 || i > 0 && (result.At < all.Results[i-1].At || result.Frame <= all.Results[i-1].Frame) {
				t.Fatalf("result %d goes back: %+v", i, all.Results)
			}
		}
	})
}
