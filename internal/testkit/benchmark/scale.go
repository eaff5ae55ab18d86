//go:build linux

package main

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

func (b *bench) files() {
	short, _ := fs.Glob(os.DirFS(b.dir), "many/*") // the patterns are sound
	long, _ := fs.Glob(os.DirFS(b.dir), "long/*")
	b.printf("\n| Many files, elapsed | One core | Two cores | Ratio | Two processes |\n| --- | ---: | ---: | ---: | ---: |")
	b.scaleOut("compare", "short", short)
	b.scaleOut("pitch --out-dir tracks", "short", short)
	b.scaleOut("pitch --out-dir tracks", "ten-minute", long)
}

// scaleOut prints how much sooner two cores finish some files than one. Two
// processes that share nothing show what the machine's second core is worth.
func (b *bench) scaleOut(job, kind string, files []string) {
	command := "./lab7720 " + job + " " + strings.Join(files, " ")
	apart := "taskset -c 0 " + command + " > /dev/null & taskset -c 1 " + strings.Replace(command, "tracks", "tracks2", 1) + " > /dev/null; wait $!"
	m := b.inTurn(
		func() float64 { return b.direct(1, command).wall.Seconds() },
		func() float64 { return b.direct(2, command).wall.Seconds() },
		func() float64 { return b.shell(apart).wall.Seconds() / 2 },
	)
	b.printf("| `%s`, %d %s files | %.2f s | %.2f s | %.2f | %.2f |", strings.Fields(job)[0], len(files), kind, m[0], m[1], m[0]/m[1], m[0]/m[2])
}

var inputNames = strings.NewReplacer("$N.lab", "LOG", "$N.wav", "IN")

// scale runs each headless command on three minutes and on thirty.
func (b *bench) scale() {
	b.shell(`sox 8k.wav short.wav trim 0 180; sox 8k.wav long.wav repeat 2`)
	b.printf("\n| Command | MB, 3 minutes | MB, 30 minutes | Time, 30 minutes over 3 |\n| --- | ---: | ---: | ---: |")
	for _, command := range []string{
		"run --record $N.lab $N.wav", "session export $N.lab", "compare $N.wav", "pitch $N.wav", "stretch --alpha 1.5 $N.wav -", "model $N.wav",
		"debug $N.wav -e continue", "run --firmware fir --signal so=so.wav $N.wav",
	} {
		short := b.direct(1, "./lab7720 "+strings.ReplaceAll(command, "$N", "short"))
		long := b.direct(1, "./lab7720 "+strings.ReplaceAll(command, "$N", "long"))
		b.printf("| `%s` | %.0f | %.0f | %.1f |", inputNames.Replace(command), short.peakMB, long.peakMB, long.cpu.Seconds()/short.cpu.Seconds())
	}
	if log, err := os.Stat(filepath.Join(b.dir, "long.lab")); err == nil {
		b.printf("\nThe log of 30 minutes takes %.0f MB.", float64(log.Size())/1e6)
	}
}
