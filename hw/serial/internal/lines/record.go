package lines

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"lab7720/hw"
)

const (
	// MaxFields is the most that are taken from one device.
	MaxFields = 64
	maxName   = 40
)

// record holds a line's values in their order.
type record []entry

type entry struct {
	name, key string // as printed, and simplified
	value     string
	column    int // from 1 in a row; 0 in any other form
}

func (r record) with(name, value string) record {
	return append(r, entry{name: name, key: simplify(name), value: value})
}

// underHeader names cells after a header or, without one, by their numbers.
func underHeader(header, cells []string) (values record) {
	for i, cell := range cells {
		name := strconv.Itoa(i + 1)
		if header != nil {
			name = header[i]
		}
		values = values.with(name, cell)
		values[i].column = i + 1
	}
	return values
}

// find returns the last value of a name.
func (r record) find(key string) (value string, found bool) {
	for _, e := range slices.Backward(r) {
		if e.key == key {
			return e.value, true
		}
	}
	return "", false
}

// fields returns the values that are numbers. A line with addresses in it is a
// boot loader's, and has none.
func (r record) fields() (fields []hw.Field) {
	if slices.ContainsFunc(r, func(e entry) bool { return isAddress(e.value) }) {
		return nil
	}
	for _, e := range r {
		value, _, isNumber := parseQuantity(e.value)
		name := signalName(e.name)
		named := name != "" && len(name) <= maxName && (e.column > 0 || !isDigits(name))
		if isNumber && named && len(fields) < MaxFields && !slices.ContainsFunc(fields, func(f hw.Field) bool { return f.Name == name }) {
			fields = append(fields, hw.Field{Name: name, Value: value})
		}
	}
	return fields
}

func isAddress(value string) bool {
	digits := strings.TrimPrefix(value, "0x")
	return len(digits) == 8 && strings.Trim(digits, "0123456789abcdef") == "" && (digits != value || strings.ContainsAny(digits, "abcdef"))
}

// signalName makes "Temp (C)" Temp_C, which is safe in a shell and a CSV.
func signalName(name string) string {
	words := strings.FieldsFunc(name, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '.' })
	return strings.Join(words, "_")
}
