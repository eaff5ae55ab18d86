// Package tui is the console. It draws what the bench has and sends it commands.
// Each view is a package under internal, and a row in newViews.
package tui

import (
	"context"
	"errors"
	"os"

	tea "github.com/charmbracelet/bubbletea"

	"lab7720/internal/bench"
	"lab7720/internal/bench/live"
)

// framesPerSecond is how often Bubble Tea looks for a new screen, even in a pause.
const framesPerSecond = 30

// Run opens a bench and shows it until the user quits or ctx ends.
func Run(ctx context.Context, options bench.Options) error {
	c := newConsole(options, newViews(), os.Getenv("NO_COLOR") == "")
	started, err := live.Start(c.Options, 0)
	if err != nil {
		return err
	}
	c.Live = started
	settings := []tea.ProgramOption{
		tea.WithContext(ctx), tea.WithoutSignalHandler(), tea.WithAltScreen(), tea.WithMouseCellMotion(), tea.WithFPS(framesPerSecond),
	}
	if options.Audio == "-" {
		settings = append(settings, tea.WithInputTTY())
	}
	program := tea.NewProgram(c, settings...)
	defer suspendOnSignal(program)()
	_, err = program.Run()
	if ctx.Err() != nil {
		err = ctx.Err()
	}
	return errors.Join(err, c.close())
}
