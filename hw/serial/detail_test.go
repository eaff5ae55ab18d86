package serial

import (
	"io"
	"reflect"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"lab7720/hw"
	"lab7720/hw/serial/device"
	"lab7720/hw/serial/link"
	"lab7720/internal/bench/serve"
)

// probed is an echo with as many marked values as SIFT has.
type probed struct{ echo }

func detailOf(frame int64) *hw.Detail {
	return &hw.Detail{
		Stages: []hw.Stage{{Name: "all", Cycles: int(frame)}},
		Marks:  []hw.Mark{{Name: "long", Values: slices.Repeat([]int16{-int16(frame)}, 300)}, {Name: "short", Values: []int16{1}}},
	}
}

func (p *probed) Run(codes *hw.Frame) []hw.Result {
	results := p.echo.Run(codes)
	for i := range results {
		results[i].Detail = detailOf(results[i].Frame)
	}
	return results
}

func probedOptions() device.Options {
	return device.Options{Signals: []string{"short", "long"}, Stages: []string{"all"}, Clock: link.Clock{Hz: 6250}}
}

func TestDetailIsSentAsFarAsItIsAskedForAndTheLineAllows(t *testing.T) {
	const frames = 200
	slow := serve.Faults{ByteTime: at115200}
	for name, c := range map[string]struct {
		level           DetailLevel
		line            serve.Faults
		streams, timely bool
		fewest, most    int // frames with signals
	}{
		"not asked":          {NoDetail, slow, false, true, 0, 0},
		"all":                {FullDetail, slow, false, false, frames, frames},
		"paced, a fast line": {PacedDetail, serve.Faults{}, false, true, frames, frames},
		"paced, a slow line": {PacedDetail, slow, false, true, frames / 32, frames / 3},
		"a very noisy line":  {FullDetail, serve.Faults{Corrupt: 0.005, Drop: 0.005}, false, false, 0, frames / 8},
		"a slow stream":      {FullDetail, slow, true, true, 0, 0},
		"a fast stream":      {FullDetail, serve.Faults{ByteTime: at115200 / 8}, true, true, frames, frames},
	} {
		synctest.Test(t, func(t *testing.T) {
			host, options := Options{Detail: c.level, Audio: &counting{length: frames}}, probedOptions()
			if c.streams {
				host.Audio, options.ByteTime = nil, c.line.ByteTime
				options.Audio = func() (hw.Source, error) { return &counting{length: frames}, nil }
			}
			d, _, cable := attach(t, host)
			go device.Serve(t.Context(), serve.Impair(cable, c.line), new(probed), options)
			start, marked := time.Now(), 0
			all, err := gather(d, frames+1)
			if took := time.Since(start); err != io.EOF || c.timely && took > frames*hw.FrameDuration*11/10 {
				t.Errorf("%s: %v after %v", name, err, took)
			}
			checkEchoed(t, all, frames)
			for _, result := range all.Results {
				if result.Detail.Values("short") == nil {
					continue
				}
				marked++
				if !reflect.DeepEqual(result.Detail, detailOf(result.Frame)) {
					t.Fatalf("%s: frame %d has %+v", name, result.Frame, result.Detail)
				}
			}
			if status := d.Status(); marked < c.fewest || marked > c.most || c.line.Corrupt == 0 && status.Retries > 0 {
				t.Errorf("%s: %d frames have signals, with %+v", name, marked, status)
			}
			cable.Close()
			time.Sleep(time.Second)
		})
	}
}

// The echo's frame N takes N cycles.
func TestOnlyADevicesOwnBudgetMakesAnOverrun(t *testing.T) {
	for clock, budget := range map[link.Clock]int{{}: 0, {Hz: 6250}: 100, {Hz: 6250, Budget: 50}: 50} {
		synctest.Test(t, func(t *testing.T) {
			d, _, cable := attach(t, Options{Audio: &counting{length: 120}})
			go device.Serve(t.Context(), cable, new(echo), device.Options{Clock: clock})
			all, _ := gather(d, 120)
			lastInTime := slices.IndexFunc(all.Results, func(r hw.Result) bool { return r.Overrun }) - 1
			if timing := d.Info().Timing; timing.Budget != budget || timing.ClockHz != int64(clock.Hz) || max(lastInTime, 0) != budget {
				t.Errorf("%+v gives %+v, and frames in time up to %d", clock, timing, lastInTime)
			}
		})
	}
}

func TestADevicesNamesAreMadeSafeOrRefused(t *testing.T) {
	for given, want := range map[string]string{
		"acf| k1 |=SUM(A1)|\x1b[2J": "acf k1 _SUM_A1_ __2J",
		"acf|k1|acf":                "two of the device's signals are called acf",
		"acf||k1":                   "number 2 of the device's signals has no name",
	} {
		synctest.Test(t, func(t *testing.T) {
			d, _, cable := attach(t, Options{Audio: &counting{length: 1}})
			go device.Serve(t.Context(), cable, new(echo), device.Options{Signals: strings.Split(given, "|")})
			err := d.Await(t.Context())
			if got := strings.Join(d.Info().Signals, " "); got != want && (err == nil || !strings.HasSuffix(err.Error(), want)) {
				t.Errorf("%q gives %q, %v", given, got, err)
			}
		})
	}
}

func FuzzOffer(f *testing.F) {
	f.Add("acf,k1", uint32(16e6), uint32(0), uint8(1))
	f.Fuzz(func(t *testing.T, names string, hz, budget uint32, index uint8) {
		list := strings.Split(names, ",")
		o, err := readOffer(&link.Packet{Abilities: link.Signals | link.Stages, SignalNames: list, StageNames: list, Clock: link.Clock{Hz: hz, Budget: budget}})
		detail := o.detail(&link.Detail{Stages: make([]uint32, index), Signals: []link.Signal{{Index: index}}})
		if err == nil && (o.timing.Budget < 0 || len(detail.Stages) > len(list) || strings.ContainsAny(strings.Join(o.signals, ""), "=+-@,\"\x1b\n")) {
			t.Errorf("got %+v and %+v", o, detail)
		}
	})
}
