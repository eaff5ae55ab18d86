package sessions

import (
	"encoding/binary"
	"math"
	"slices"
	"time"

	"lab7720/hw"
)

// readings holds the times and fields of a record's rows. They are stored after
// the last row, where a reader that does not know them never looks.
type readings struct {
	encoded []byte
	names   []string
}

func fieldsOf(row *Row) []hw.Field {
	if row.Detail == nil {
		return nil
	}
	return row.Detail.Fields
}

func (r *readings) add(row *Row) {
	if row.Timed {
		r.encoded = binary.AppendVarint(r.encoded, int64(row.At))
	}
	values := fieldsOf(row)
	if len(values) > 0 {
		r.encoded = appendNumbers(r.encoded, len(values))
	}
	for _, field := range values {
		if place := slices.Index(r.names, field.Name); place >= 0 {
			r.encoded = appendNumbers(r.encoded, place)
		} else {
			r.encoded, r.names = appendText(appendNumbers(r.encoded, len(r.names)), field.Name), append(r.names, field.Name)
		}
		r.encoded = little.AppendUint64(r.encoded, math.Float64bits(field.Value))
	}
}

// readings gives each row the time and fields that its parts promise.
func (f *fields) readings(rows []Row, parts []int) {
	const latest = 100 * 365 * 24 * time.Hour
	var names []string
	for i := range rows {
		row := &rows[i]
		if parts[i]&hasTime != 0 {
			row.Timed, row.At = true, time.Duration(f.int64())
			f.bad = f.bad || row.At < 0 || row.At > latest
		}
		if parts[i]&hasFields == 0 {
			continue
		}
		if row.Detail == nil {
			row.Detail = new(hw.Detail)
		}
		for range f.number() {
			place := f.number()
			if place == len(names) {
				names = append(names, f.text())
			}
			value := math.Float64frombits(little.Uint64(f.take(8)))
			f.bad = f.bad || place < 0 || place >= len(names) || math.IsNaN(value) || math.IsInf(value, 0)
			if f.bad {
				return
			}
			row.Detail.Fields = append(row.Detail.Fields, hw.Field{Name: names[place], Value: value})
		}
	}
}
