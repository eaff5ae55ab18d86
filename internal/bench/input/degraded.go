package input

import (
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"time"

	"lab7720/internal/audio"
	"lab7720/internal/dsp/degrade"
	"lab7720/internal/dsp/resample"
)

const (
	// noiseSeconds is the most of a noise that is kept; it then repeats.
	noiseSeconds = 60
	maxNoises    = 8
	widestSNR    = 120 // dB
)

// Degradation says how to make audio worse. The zero value leaves it alone.
type Degradation struct {
	Noises    []Noise
	Telephone bool // after the noises
	Seed      uint64
}

// Noise is a sound to add.
type Noise struct {
	Name string  // white, pink, hum50, hum60, or the path of a recording
	SNR  float64 // dB under the mean power of the whole input
}

// Add takes "telephone", or a noise as NAME=DB.
func (d *Degradation) Add(text string) error {
	if strings.EqualFold(strings.TrimSpace(text), "telephone") {
		d.Telephone = true
		return nil
	}
	at := strings.LastIndex(text, "=")
	if at <= 0 {
		return errors.New("give telephone, or a noise and its SNR in dB: white=10, pink=10, hum50=20, hum60=20 or FILE=5")
	}
	snr, err := strconv.ParseFloat(strings.TrimSpace(strings.TrimSuffix(strings.ToLower(text[at+1:]), "db")), 64)
	if err != nil || !(math.Abs(snr) <= widestSNR) {
		return fmt.Errorf("%q is no SNR from -%d to %[2]d dB", text[at+1:], widestSNR)
	}
	if len(d.Noises) == maxNoises {
		return fmt.Errorf("at most %d noises can be added", maxNoises)
	}
	d.Noises = append(d.Noises, Noise{strings.TrimSpace(text[:at]), snr})
	return nil
}

// Given reports whether there is anything to do.
func (d Degradation) Given() bool { return d.Telephone || len(d.Noises) > 0 }

// Paths returns the names of the noises, any of which may be a file.
func (d Degradation) Paths() (paths []string) {
	for _, noise := range d.Noises {
		paths = append(paths, noise.Name)
	}
	return paths
}

// String says what is done, in words; "" for nothing.
func (d Degradation) String() string {
	var parts []string
	for _, noise := range d.Noises {
		parts = append(parts, fmt.Sprintf("%s at an SNR of %g dB", noise.Name, noise.SNR))
	}
	if len(parts) > 0 {
		parts[len(parts)-1] += fmt.Sprintf(" (seed %d)", d.Seed)
	}
	if d.Telephone {
		parts = append(parts, "a telephone band")
	}
	return strings.Join(parts, ", ")
}

// degraded returns the source as options would have it. Every call with the
// same options gives the same samples. After an error the source is closed.
func degraded(source audio.Source, options Options) (audio.Source, error) {
	if !options.Degrade.Given() {
		return source, nil
	}
	noises, err := makeNoises(source.Rate(), options)
	if err != nil {
		return nil, errors.Join(err, source.Close())
	}
	d := &degradedSource{Source: source, noises: noises, block: make([]float32, 4096)}
	if options.Degrade.Telephone {
		d.band = degrade.NewBandPass(source.Rate(), degrade.TelephoneLowHz, degrade.TelephoneHighHz)
	}
	return d, nil
}

func makeNoises(rate int, options Options) (noises []*degrade.Noise, err error) {
	if len(options.Degrade.Noises) == 0 {
		return nil, nil
	}
	if options.Mic || !describe(options.Path).Rereadable {
		return nil, errors.New("--degrade sets a noise against the level of the whole input, so it needs a file, not a stream")
	}
	power, length, err := measure(options)
	if err != nil {
		return nil, err
	}
	// The length gives each file of a corpus a noise of its own.
	random := rand.New(rand.NewPCG(options.Degrade.Seed, uint64(length)))
	for _, noise := range options.Degrade.Noises {
		samples, err := noiseSamples(noise.Name, random, rate, int(min(length+int64(rate), noiseSeconds*int64(rate))))
		if err != nil {
			return nil, fmt.Errorf("--degrade: %w", err)
		}
		noises = append(noises, degrade.NewNoise(samples, random.IntN(len(samples)), power/math.Pow(10, noise.SNR/10)))
	}
	return noises, nil
}

// measure reads the input through, as it is.
func measure(options Options) (power float64, length int64, err error) {
	options.Degrade = Degradation{}
	source, err := Reread(options)
	if err != nil {
		return 0, 0, err
	}
	defer source.Close()
	var meter degrade.Meter
	block := make([]float32, 1<<14)
	for err == nil {
		var n int
		n, err = source.Read(block)
		meter.Add(block[:n])
		length += int64(n)
	}
	if err != io.EOF {
		return 0, 0, err
	}
	return meter.Power(), length, nil
}

func noiseSamples(name string, random *rand.Rand, rate, length int) ([]float32, error) {
	switch strings.ToLower(name) {
	case "white":
		return degrade.White(random, length), nil
	case "pink":
		return degrade.Pink(random, length, rate), nil
	case "hum50":
		return degrade.Hum(random, 50, rate), nil
	case "hum60":
		return degrade.Hum(random, 60, rate), nil
	}
	if name == "" || !describe(name).Rereadable {
		return nil, fmt.Errorf("%q is neither a file nor white, pink, hum50 or hum60", name)
	}
	clip, err := ReadClip(Options{Path: name}, name, noiseSeconds*time.Second)
	if err != nil {
		return nil, err
	}
	var meter degrade.Meter
	meter.Add(clip.Samples)
	if meter.Power() < 1e-14 {
		return nil, fmt.Errorf("%s is silent", name)
	}
	resampler := resample.New(clip.Rate, rate)
	return append(slices.Clone(resampler.Push(clip.Samples)), resampler.Flush()...), nil
}

type degradedSource struct {
	audio.Source
	noises []*degrade.Noise
	band   *degrade.BandPass // or nil
	block  []float32
	ready  []float32 // not yet handed out
	err    error     // what follows those
}

func (d *degradedSource) Read(dst []float32) (int, error) {
	for len(d.ready) == 0 {
		if d.err != nil {
			return 0, d.err
		}
		d.refill()
	}
	n := copy(dst, d.ready)
	d.ready = d.ready[n:]
	return n, nil
}

func (d *degradedSource) refill() {
	var n int
	n, d.err = d.Source.Read(d.block)
	d.ready = d.block[:n]
	for _, noise := range d.noises {
		noise.AddTo(d.ready)
	}
	if d.band != nil && d.err != nil {
		d.ready = d.band.Finish(d.ready)
	} else if d.band != nil {
		d.ready = d.band.Push(d.ready)
	}
}
