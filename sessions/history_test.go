package sessions

import (
	"reflect"
	"slices"
	"testing"

	"lab7720/hw"
	"lab7720/hw/emu7720"
)

func TestRowsWrittenAgainVoidTheOldOnesWithoutARewind(t *testing.T) {
	log := open(t, write(t, func(w *Writer) {
		writeFrames(w, 0, 50)
		writeFrames(w, 3, 6)
	}))
	if rows, _ := contents(t, log); !slices.Equal(rows, []int64{0, 1, 2, 3, 4, 5}) {
		t.Errorf("rows %v", rows)
	}
}

func TestEachKindOfTroubleIsKeptAndFoundFromBothSides(t *testing.T) {
	const troubled = 40
	for name, spoil := range map[string]func(*Row){
		"overrun":    func(r *Row) { r.Overrun = true },
		"fault":      func(r *Row) { r.Fault = "stack overflow" },
		"period":     func(r *Row) { r.ExpectedPeriod = 1 },
		"raw period": func(r *Row) { r.ExpectedRaw = 1 },
		"value":      func(r *Row) { r.Divergence = &Divergence{Stage: "acf", Index: 2, Got: 3, Want: 4, Address: 5} },
		"count":      func(r *Row) { r.Divergence = &Divergence{Stage: "acf", Got: 3, Want: 4, Miscount: true} },
	} {
		var want Row
		log := open(t, write(t, func(w *Writer) {
			for frame := range int64(100) {
				row := Row{hw.Result{Frame: frame}, Check{Checked: true}}
				if frame == troubled {
					spoil(&row)
					want = row
				}
				w.Row(&row)
			}
		}))
		if got := must(log.ReadRows(troubled))(t)[0]; !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %+v, want %+v", name, got, want)
		}
		next, _ := log.FindTrouble(0, 1)
		previous, _ := log.FindTrouble(99, -1)
		_, again := log.FindTrouble(troubled, 1)
		if next != troubled || previous != troubled || again {
			t.Errorf("%s: next %d, previous %d, found again %t", name, next, previous, again)
		}
	}
}

// checkpointed returns a log with checkpoints at the starts of some frames, in
// the order given, and the moment of each.
func checkpointed(t *testing.T, frames ...int64) (data []byte, moments []emu7720.Moment) {
	firmware := must(emu7720.BuiltIn())(t)
	data = write(t, func(w *Writer) {
		for _, frame := range frames {
			board := must(emu7720.NewBoard(firmware, silentTape{}, emu7720.Options{}))(t)
			board.RunUntil(emu7720.FrameStart(frame))
			w.Checkpoint(Checkpoint{State: new(board.State()), Firmware: firmware})
			moments = append(moments, board.Now())
		}
	})
	return data, moments
}

func TestCheckpointAtGivesTheLastThatIsNotLater(t *testing.T) {
	data, at := checkpointed(t, 1, 2, 3)
	log := open(t, data)
	for moment, want := range map[emu7720.Moment]emu7720.Moment{0: at[0], at[1] - 1: at[0], at[1]: at[1], at[2] + 1: at[2]} {
		if got := must(log.CheckpointAt(moment))(t).State.Now(); got != want {
			t.Errorf("at %d: got %d, want %d", moment, got, want)
		}
	}
}

func TestACheckpointVoidsLaterOnes(t *testing.T) {
	data, at := checkpointed(t, 0, 2, 3, 4, 1)
	log := open(t, data)
	for _, moment := range at[1:] {
		if got := must(log.CheckpointAt(moment))(t).State.Now(); got != at[4] {
			t.Errorf("at %d: got %d, want %d", moment, got, at[4])
		}
	}
}

func TestOnlyTheFirstCheckpointAfterDamageCountsAsEdited(t *testing.T) {
	data, at := checkpointed(t, 0, 1, 2, 3)
	data[open(t, data).index.checkpoints[1].offset+headSize] ^= 1
	edits := must(open(t, data).Edits(0, at[3]+1))(t)
	if len(edits) != 1 || edits[0].State.Now() != at[2] || !edits[0].Edited {
		t.Errorf("edits %+v", edits)
	}
}
