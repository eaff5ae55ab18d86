package audio

import (
	"errors"
	"fmt"
)

// linearRates are the rates of Asterisk's 16-bit files, by extension.
var linearRates = map[string]int{
	".sln": 8000, ".slin": 8000, ".sln8": 8000, ".sln12": 12000, ".sln16": 16000, ".sln24": 24000, ".sln32": 32000,
	".sln44": 44100, ".sln48": 48000, ".sln96": 96000, ".sln192": 192000, ".slin16": 16000,
}

// capture makes the table row of a kind of file that holds network packets.
func capture(name string, magic func([]byte) bool) format {
	return format{name: "a packet capture", magic: magic, open: func(*input) (stream, error) {
		return stream{}, errors.New("is a packet capture (" + name + "), not audio. To get a call out, open it in Wireshark, " +
			"choose Telephony > RTP > RTP Streams > Play Streams, and export the stream as WAV, or its payload as NAME.g729, NAME.ulaw or NAME.alaw")
	}}
}

// rawExternal makes the table row of a codec with no header that ffmpeg decodes.
func rawExternal(name, demuxer string, extension string, settings ...string) format {
	return format{name: name, extensions: []string{extension}, open: func(in *input) (stream, error) {
		if o := in.options; o.RawRate != 0 || o.RawChannels > 1 {
			in.warn("is %s, which has one channel and a rate of its own, so --raw-rate and --raw-channels are ignored", name)
		}
		return openExternal(in, "raw "+name, demuxer, settings...)
	}}
}

// undecodedCodecs are Asterisk's other files with no header. As samples they would be noise.
var undecodedCodecs = map[string]string{
	".ilbc": "iLBC", ".vox": "Dialogic ADPCM", ".siren7": "Siren7", ".siren14": "Siren14", ".g719": "G.719", ".g723sf": "G.723.1",
}

func undecoded(codec string) error {
	return fmt.Errorf("is %s by its name, which is not decoded; Asterisk's `file convert` makes a WAV file of it", codec)
}
