package serial

import (
	"bytes"
	"fmt"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"lab7720/hw/serial/internal/lines"
	"lab7720/hw/serial/link"
)

// maxUnrecognized is how many bytes a diagnosis looks at.
const maxUnrecognized = 512

// diagnose says why nothing has been understood for a while.
func (e *engine) diagnose(waited time.Duration) string {
	span := fmt.Sprintf("%.2g s", waited.Seconds())
	if waited >= 10*time.Second {
		span = waited.Truncate(time.Second).String()
	}
	fromDevice, fromHost := findPackets(e.unrecognized)
	switch protocol := e.options.Protocol; {
	case e.draft.State == Unplugged:
		return "the device was unplugged, and has not returned in " + span + "; --wait sets how long to wait"
	case len(e.unrecognized) == 0 && e.understood:
		return "the device has been silent for " + span + "; --wait sets how long to wait"
	case len(e.unrecognized) == 0 && protocol == Link:
		return "silence: no answer in " + span + "; check the device's power, that TX goes to RX, and that it speaks the link protocol at " +
			e.options.Settings.String()
	case len(e.unrecognized) == 0:
		return "silence: no byte came in " + span + "; check the device's power and that TX goes to RX. A device that speaks the link protocol needs no --protocol"
	case fromDevice && protocol == Link:
		return "the device answers short packets but no frames; its receive buffer may be too small, or the line too noisy"
	case fromDevice:
		return "the device speaks the link protocol; leave --protocol out"
	case fromHost:
		return "the port only echoes what is sent; is TX wired to its own RX?"
	case looksLikeText(e.unrecognized) && protocol == Link:
		return fmt.Sprintf("the device prints text, such as %.40q; try --protocol text", lastLine(e.unrecognized))
	case looksLikeText(e.unrecognized):
		return fmt.Sprintf("no pitch in the device's lines for %s, such as %.40q; name the field or column with --field%s",
			span, lastLine(e.unrecognized), e.fieldsSeen())
	}
	return fmt.Sprintf("the bytes make no sense at %v, so the baud rate is likely wrong; set it with --baud. Bare codec bytes need --protocol ulaw",
		e.options.Settings)
}

func (e *engine) fieldsSeen() string {
	if len(e.info.Signals) == 0 {
		return ""
	}
	return "; the fields seen are " + strings.Join(e.info.Signals, ", ")
}

func findPackets(data []byte) (fromDevice, fromHost bool) {
	for _, packet := range new(link.Decoder).Push(data) {
		if packet != nil {
			fromDevice, fromHost = fromDevice || packet.Kind.FromDevice(), fromHost || !packet.Kind.FromDevice()
		}
	}
	return fromDevice, fromHost
}

// looksLikeText allows for a few stray bytes. Text at a wrong rate has far more.
func looksLikeText(data []byte) bool {
	stray := 0
	for _, r := range lines.WithoutColours(string(data)) {
		if r == utf8.RuneError || unicode.IsControl(r) && !unicode.IsSpace(r) {
			stray++
		}
	}
	return stray*10 < len(data) && bytes.ContainsAny(data, "\r\n")
}

// lastLine returns the last whole line.
func lastLine(data []byte) []byte {
	data = []byte(lines.WithoutColours(string(data)))
	data = bytes.TrimSpace(data[:bytes.LastIndexAny(data, "\r\n")+1])
	return data[bytes.LastIndexAny(data, "\r\n")+1:]
}
