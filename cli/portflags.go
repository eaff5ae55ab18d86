package cli

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"lab7720/hw/serial"
	"lab7720/internal/bench"
	"lab7720/internal/bench/target"
	"lab7720/internal/sys/port"
)

var protocols = []string{string(serial.Link), string(serial.Text), string(serial.MuLaw)}

// parsedFlag is a flag with a parser of its own.
type parsedFlag struct {
	typed string
	parse func(text string) error
}

func (f *parsedFlag) String() string { return f.typed }
func (f *parsedFlag) Type() string   { return "string" }

func (f *parsedFlag) Set(text string) error {
	f.typed = text
	return f.parse(strings.ToLower(text))
}

// registerPort adds the flags that attach a serial device.
func registerPort(cmd *cobra.Command, options *target.PortOptions) {
	flags := cmd.Flags()
	flags.StringVar(&options.Name, "port", "", "attach to the serial `DEVICE`")
	flags.Var(&parsedFlag{parse: func(name string) error {
		options.Protocol = serial.Protocol(name)
		if !slices.Contains(protocols, name) {
			return errors.New("the protocols are " + strings.Join(protocols, ", "))
		}
		return nil
	}}, "protocol", "the `NAME` of what the device speaks: link (default), text or ulaw")
	flags.StringVar(&options.Field, "field", "", "with --protocol text, the `NAME` or column number of the pitch")
	flags.StringVar(&options.TimeField, "time-field", "", "with --protocol text, the `NAME` or column number of the time, and maybe its unit: t:ms")
	flags.Var(&parsedFlag{parse: func(text string) (err error) {
		options.LinePeriod, err = parseTime(text)
		if err != nil || options.LinePeriod <= 0 || options.LinePeriod > time.Hour {
			return errors.New("give a time such as 20ms, up to an hour")
		}
		return nil
	}}, "line-period", "with --protocol text, take lines to be this `TIME` apart")
	registerSend(cmd, &options.Send)
	flags.Var(&parsedFlag{parse: func(text string) (err error) {
		options.Patience, err = parseWait(text)
		return err
	}}, "wait", "give a silent or unplugged device this `TIME` (default 4s to 9s at first, then 30s; in the console, for ever)")
	_ = cmd.RegisterFlagCompletionFunc("protocol", cobra.FixedCompletions(protocols, cobra.ShellCompDirectiveNoFileComp))
	registerLine(cmd, &options.Settings, "the line's rate, `N` bits a second (default 115200)")
}

// parseTime takes a bare number as seconds.
func parseTime(text string) (time.Duration, error) {
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		text += "s"
	}
	return time.ParseDuration(strings.ReplaceAll(text, " ", ""))
}

func registerDelay(cmd *cobra.Command, delay **time.Duration) {
	cmd.Flags().Var(&parsedFlag{parse: func(text string) error {
		given, err := parseTime(text)
		if err != nil || given.Abs() > bench.MaxDelay {
			return fmt.Errorf("give a time such as 120ms, up to %v; a bare number is seconds", bench.MaxDelay)
		}
		*delay = &given
		return nil
	}}, "delay", "the target's latency, a `TIME`; 0 allows for none (default: found, up to a second)")
}

func parseWait(text string) (time.Duration, error) {
	if wait, err := parseTime(text); err == nil && wait > 0 {
		return wait, nil
	}
	return 0, errors.New("give a time such as 10s or 5m")
}

// registerLine adds the flags that set a line up.
func registerLine(cmd *cobra.Command, settings *port.Settings, baudHelp string) {
	flags := cmd.Flags()
	flags.Var(positiveFlag(&settings.Baud), "baud", baudHelp)
	flags.Var(positiveFlag(&settings.DataBits), "data-bits", "`N` data bits, 5 to 8 (default 8)")
	flags.StringVar(&settings.Parity, "parity", "", "the `KIND` of parity: none (default), odd, even, mark or space")
	flags.StringVar(&settings.StopBits, "stop-bits", "", "`N` stop bits: 1 (default), 1.5 or 2")
	flags.Var(signalFlag(&settings.DTR), "dtr", "set DTR to a `LEVEL`, on or off")
	flags.Var(signalFlag(&settings.RTS), "rts", "set RTS to a `LEVEL`, on or off")
}

func positiveFlag(value *int) *parsedFlag {
	return &parsedFlag{parse: func(text string) (err error) {
		if *value, err = strconv.Atoi(text); err != nil || *value <= 0 {
			return errors.New("give a whole number above 0")
		}
		return nil
	}}
}

func signalFlag(level **bool) *parsedFlag {
	return &parsedFlag{parse: func(text string) error {
		index := slices.Index([]string{"off", "on", "false", "true", "0", "1"}, text)
		if index < 0 {
			return fmt.Errorf("give on or off, not %q", text)
		}
		*level = new(index%2 == 1)
		return nil
	}}
}
