package sound

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"runtime"
	"time"

	"github.com/jfreymuth/pulse/proto"

	"lab7720/internal/audio"
)

const (
	microphoneRate    = 48000 // most hardware's own, so the server need not resample
	microphoneLatency = 16 * time.Millisecond
	microphoneBacklog = 10 * time.Second
)

type microphone struct {
	server  *connection
	heard   queue
	arrived signal
	partial []byte // a sample that a packet ended in
	decoded []float32
}

// OpenMicrophone starts recording from the input that PULSE_SOURCE names, or
// else the default one. Close may be called
// while Read waits, which then returns io.EOF. A reader that falls more than ten
// seconds behind loses the oldest sound.
func OpenMicrophone() (audio.Source, error) {
	m := &microphone{
		server:  newConnection(),
		heard:   queue{limit: samplesIn(microphoneBacklog, microphoneRate)},
		arrived: newSignal(),
	}
	err := m.start()
	if errors.As(err, new(unknownDevice)) {
		return nil, fmt.Errorf("cannot record: %w", err)
	} else if err != nil {
		return nil, fmt.Errorf("cannot record: %w. Pipe the sound in instead: "+
			"%s | lab7720 console --raw-format s16le --raw-rate 16000 -", err, recorder())
	}
	return m, nil
}

// recorder is a command that records without a sound server.
func recorder() string {
	switch runtime.GOOS {
	case "linux":
		return "arecord -q -t raw -f S16_LE -r 16000"
	case "windows":
		return "sox -q -t waveaudio default -t s16 -r 16000 -c 1 -"
	}
	return "sox -q -d -t s16 -r 16000 -c 1 -"
}

func (m *microphone) start() error {
	if err := m.server.open(m.receive); err != nil {
		return err
	}
	name, err := m.server.chosen(Input)
	if err != nil {
		return err
	}
	return m.server.request(&proto.CreateRecordStream{
		SourceName:         name,
		NoMove:             name != "", // unplugged, it must not give way to another
		SampleSpec:         mono(microphoneRate),
		ChannelMap:         proto.ChannelMap{proto.ChannelMono},
		ChannelVolumes:     proto.ChannelVolumes{fullVolume},
		SourceIndex:        proto.Undefined,
		DirectOnInputIndex: proto.Undefined,
		BufferMaxLength:    proto.Undefined,
		BufferFragSize:     bytesIn(microphoneLatency, microphoneRate),
		AdjustLatency:      true,
		Properties:         proto.PropList{"media.name": proto.PropListString("Microphone")},
	}, &proto.CreateRecordStreamReply{})
}

func (m *microphone) receive(message any) {
	packet, ok := message.(*proto.DataPacket)
	if !ok {
		return
	}
	m.partial, m.decoded = append(m.partial, packet.Data...), m.decoded[:0]
	rest := m.partial
	for ; len(rest) >= sampleBytes; rest = rest[sampleBytes:] {
		m.decoded = append(m.decoded, limited(math.Float32frombits(binary.LittleEndian.Uint32(rest))))
	}
	m.partial = m.partial[:copy(m.partial, rest)]
	m.heard.put(m.decoded)
	m.arrived.raise()
}

func (m *microphone) Rate() int     { return microphoneRate }
func (m *microphone) Length() int64 { return audio.Unknown }

func (m *microphone) Read(dst []float32) (int, error) {
	if len(dst) == 0 {
		return 0, io.ErrShortBuffer
	}
	for {
		err := m.server.err()
		if err == io.EOF {
			return 0, err
		}
		n := m.heard.take(dst)
		if n > 0 {
			return n, nil
		}
		if err != nil {
			return 0, fmt.Errorf("microphone: %w", err)
		}
		select {
		case <-m.arrived:
		case <-m.server.ended:
		}
	}
}

func (m *microphone) Close() error {
	m.server.end(io.EOF)
	return nil
}
