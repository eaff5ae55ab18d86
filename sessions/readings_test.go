package sessions

import (
	"path/filepath"
	"reflect"
	"testing"
	"time"

	"lab7720/hw"
)

func TestTimesAndFieldsComeBack(t *testing.T) {
	path := filepath.Join(t.TempDir(), "text.lab")
	w, err := Create(path, Header{Timed: true})
	if err != nil {
		t.Fatal(err)
	}
	var want, got []Row
	for i := range 100 {
		row := Row{Result: hw.Result{Frame: int64(i), Timed: i%7 != 0}}
		if row.Timed {
			row.At = time.Duration(i) * time.Hour
		}
		if fields := []hw.Field{{Name: "temp", Value: 21.5 + float64(i)}, {Name: "vbat", Value: -3.7}}[i%3:]; len(fields) > 0 {
			row.Detail = &hw.Detail{Fields: fields}
		}
		w.Row(&row)
		want = append(want, row)
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	log, err := Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer log.Close()
	for row, err := range log.Rows() {
		if err != nil {
			t.Fatal(err)
		}
		got = append(got, row)
	}
	if !log.Header.Timed || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v", got)
	}
}
