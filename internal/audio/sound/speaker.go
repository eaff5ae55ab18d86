package sound

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"sync/atomic"
	"time"

	"github.com/jfreymuth/pulse/proto"

	"lab7720/internal/audio"
)

const (
	// Latency is about how long a sample takes from the queue to the ear.
	Latency = 80 * time.Millisecond
	// MaxQueued is the most that a Speaker holds.
	MaxQueued = 10 * time.Second
)

// Speaker plays mono sound on the output that PULSE_SINK names, or else the
// default one. It is safe for concurrent use.
type Speaker struct {
	server    *connection
	rate      int
	waiting   queue
	requested atomic.Int64 // bytes that the server has asked for
	asked     signal
}

// OpenSpeaker starts playing silence at rate samples a second.
func OpenSpeaker(rate int) (*Speaker, error) {
	if rate < audio.MinRate || rate > audio.MaxRate {
		return nil, fmt.Errorf("cannot play at %d Hz, only at %d to %d Hz", rate, audio.MinRate, audio.MaxRate)
	}
	s := &Speaker{
		server:  newConnection(),
		rate:    rate,
		waiting: queue{limit: samplesIn(MaxQueued, rate)},
		asked:   newSignal(),
	}
	err := s.start()
	if errors.As(err, new(unknownDevice)) {
		return nil, fmt.Errorf("cannot play: %w", err)
	} else if err != nil {
		return nil, fmt.Errorf("cannot play: %w. Pipe the sound out instead: "+
			"lab7720 convert AUDIO - | ffplay -nodisp -autoexit -", err)
	}
	return s, nil
}

func (s *Speaker) start() error {
	err := s.server.open(func(message any) {
		if request, ok := message.(*proto.Request); ok {
			s.owe(request.Length)
		}
	})
	if err != nil {
		return err
	}
	name, err := s.server.chosen(Output)
	if err != nil {
		return err
	}
	var stream proto.CreatePlaybackStreamReply
	if err := s.server.request(&proto.CreatePlaybackStream{
		SampleSpec:            mono(s.rate),
		ChannelMap:            proto.ChannelMap{proto.ChannelMono},
		ChannelVolumes:        proto.ChannelVolumes{fullVolume},
		SinkName:              name,
		SinkIndex:             proto.Undefined,
		BufferMaxLength:       proto.Undefined,
		BufferTargetLength:    bytesIn(Latency, s.rate),
		BufferPrebufferLength: proto.Undefined,
		BufferMinimumRequest:  proto.Undefined,
		AdjustLatency:         true,
		Properties:            proto.PropList{"media.name": proto.PropListString("Playback")},
	}, &stream); err != nil {
		return err
	}
	s.owe(stream.Missing)
	go s.feed(stream.StreamIndex)
	return nil
}

func (s *Speaker) owe(bytes uint32) {
	s.requested.Add(int64(bytes))
	s.asked.raise()
}

// feed answers the server's requests until the connection ends.
func (s *Speaker) feed(stream uint32) {
	block := make([]float32, 4096)
	var packet []byte
	for s.server.err() == nil {
		samples := block[:min(int64(len(block)), s.requested.Load()/sampleBytes)]
		if len(samples) == 0 {
			select {
			case <-s.asked:
			case <-s.server.ended:
			}
			continue
		}
		clear(samples[s.waiting.take(samples):])
		packet = packet[:0]
		for _, sample := range samples {
			packet = binary.LittleEndian.AppendUint32(packet, math.Float32bits(limited(sample)))
		}
		s.requested.Add(-int64(len(packet)))
		_ = s.server.client.Send(stream, packet) // a failure ends the connection
	}
}

// Play copies samples to the end of the queue and never waits. Beyond MaxQueued
// the oldest are dropped. Silence plays while the queue is empty.
func (s *Speaker) Play(samples []float32) { s.waiting.put(samples) }

// Queued returns how much has yet to go to the server; 0 once that is gone.
func (s *Speaker) Queued() time.Duration {
	if s.server.err() != nil {
		return 0
	}
	return time.Duration(s.waiting.length()) * time.Second / time.Duration(s.rate)
}

// Clear empties the queue, so the sound stops within Latency.
func (s *Speaker) Clear() { s.waiting.clear() }

// Err returns why the sound has stopped, unless by Close.
func (s *Speaker) Err() error {
	if err := s.server.err(); err != nil && err != io.EOF {
		return fmt.Errorf("speaker: %w", err)
	}
	return nil
}

// Close stops at once and returns Err.
func (s *Speaker) Close() error {
	s.server.end(io.EOF)
	return s.Err()
}
