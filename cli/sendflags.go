package cli

import (
	"errors"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"lab7720/internal/sys/port/typed"
)

// sending gathers what --send and --send-hex give, in their order, under any --line-end.
type sending struct {
	parts   []sendPart
	lineEnd typed.LineEnd
	all     *string
}

type sendPart struct {
	bytes  string
	isLine bool
}

func (s *sending) join() {
	*s.all = ""
	for _, part := range s.parts {
		*s.all += part.bytes
		if part.isLine && !strings.HasSuffix(part.bytes, "\n") && !strings.HasSuffix(part.bytes, "\r") {
			*s.all += s.lineEnd.Bytes
		}
	}
}

func registerSend(cmd *cobra.Command, all *string) {
	s, flags := &sending{lineEnd: typed.LineEnds[0], all: all}, cmd.Flags()
	text := new(parsedFlag)
	text.parse = func(string) error { // which is in lower case
		s.parts = append(s.parts, sendPart{typed.Text(text.typed), true})
		s.join()
		return nil
	}
	flags.Var(text, "send", "send a line of `TEXT` to the device once it listens; repeatable")
	flags.Var(&parsedFlag{parse: func(line string) error {
		bytes, err := typed.Hex(line)
		s.parts = append(s.parts, sendPart{bytes: bytes})
		s.join()
		return err
	}}, "send-hex", "send `BYTES`, such as \"01 A0\"; repeatable")
	flags.Var(&parsedFlag{parse: func(name string) error {
		index := slices.IndexFunc(typed.LineEnds[:], func(end typed.LineEnd) bool { return end.Name == name })
		if index < 0 {
			return errors.New("give lf, crlf, cr or none")
		}
		s.lineEnd = typed.LineEnds[index]
		s.join()
		return nil
	}}, "line-end", "the `END` of each line that is sent: lf (default), crlf, cr or none")
}
