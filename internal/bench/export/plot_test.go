package export

import (
	"bytes"
	"image/color"
	"image/png"
	"testing"

	"lab7720/hw"
	"lab7720/internal/bench"
)

func TestThePictureMarksEachErrorAtItsTime(t *testing.T) {
	const frames, troubled, off = 100, 20, 70
	about := bench.About{Target: hw.Info{Timing: hw.BoardTiming()}}
	about.Truth = func(float64) float64 { return 100 }
	contours := NewContours(about)
	for frame := range int64(frames) {
		row := bench.Row{Time: about.Target.Timing.Seconds(frame), HasAudio: true}
		row.Frame, row.Hz, row.Overrun = frame, 100, frame == troubled
		if frame == off {
			row.Hz = 200
		}
		contours.Add(&row)
	}
	var file bytes.Buffer
	if err := contours.WritePNG(&file); err != nil {
		t.Fatal(err)
	}
	picture, err := png.Decode(&file)
	if err != nil {
		t.Fatal(err)
	}
	for strip, want := range []struct {
		colour color.NRGBA
		frame  int
	}{{troubleColour, troubled}, {offColour, off}} {
		for frame := range frames {
			x, y := plotLeft+(plotRight-plotLeft)*(2*frame+1)/(2*frames), contoursBottom+(strip+1)*stripHeight
			if marked := color.NRGBAModel.Convert(picture.At(x, y)) == want.colour; marked != (frame == want.frame) {
				t.Errorf("strip %d, frame %d: marked is %v", strip, frame, marked)
			}
		}
	}
	if err := NewContours(about).WritePNG(&file); err != nil {
		t.Errorf("with no frames: %v", err)
	}
}
