package signal

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	utf16 "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"lab7720/internal/sys/textfile"
)

const (
	// wholeTextBytes is the size up to which a text is decoded in one piece, so that
	// its encoding can be guessed. A longer one is UTF-8, or has a byte-order mark.
	wholeTextBytes = 2 << 20
	// pieceBytes is the most that is held of one line. A longer one is a plain row of values.
	pieceBytes = 256 << 10
	// maxTitleLines may come before the first number.
	maxTitleLines = 100
)

// number is a value of a text, and where it stands.
type number struct {
	value float64
	frame int64 // -1 if the text does not say
	line  int
}

// table reads numbers as numpy, MATLAB, pandas and spreadsheets write them. With
// a header it takes one column, and otherwise every number, row by row.
type table struct {
	signal string
	each   func(number) error

	line      int
	midLine   bool // the last piece did not end its line
	inComment bool
	titles    int
	header    []string // the last line before the numbers
	rows      int64
	width     int  // of the first row
	ragged    bool // some row has another
	value     int  // the column that is read; -1 for all
	frame     int  // the column of frame numbers; -1 for none
	cells     []string

	semicolons bool // they separate the cells, as where the comma is the decimal sign
}

// readText hands each number of a text to each. shape describes a text of several
// rows and columns, and is otherwise empty.
func readText(in io.Reader, signal string, each func(number) error) (shape string, err error) {
	in, err = decoded(in)
	if err != nil {
		return "", err
	}
	t := &table{signal: signal, each: each, value: -1, frame: -1}
	pieces := bufio.NewScanner(in)
	pieces.Buffer(make([]byte, 2*pieceBytes), 2*pieceBytes)
	pieces.Split(splitPieces)
	for pieces.Scan() {
		if err := t.take(pieces.Text()); err != nil {
			return "", fmt.Errorf("line %d: %w", t.line, err)
		}
	}
	if err := pieces.Err(); err != nil {
		return "", fmt.Errorf("after line %d: %w", t.line, err)
	}
	if t.value >= 0 || t.rows < 2 || t.width < 2 || t.ragged {
		return "", nil
	}
	if t.width == 2 {
		return "", errors.New("it has two columns, or decimal commas; write one number a line with a decimal point, or head the column to check \"value\"")
	}
	return fmt.Sprintf("%d rows of %d, read row by row", t.rows, t.width), nil
}

func decoded(in io.Reader) (io.Reader, error) {
	head, err := io.ReadAll(io.LimitReader(in, wholeTextBytes))
	if err != nil {
		return nil, err
	}
	if len(head) < wholeTextBytes {
		text, err := textfile.Decode(head)
		return strings.NewReader(text), err
	}
	return transform.NewReader(io.MultiReader(bytes.NewReader(head), in), utf16.BOMOverride(transform.Nop)), nil
}

// splitPieces gives lines with their ends, and a long line in pieces that end between two numbers.
func splitPieces(data []byte, atEOF bool) (advance int, piece []byte, err error) {
	window := data[:min(len(data), pieceBytes)]
	switch end := bytes.IndexByte(window, '\n'); {
	case end >= 0:
		advance = end + 1
	case len(window) == pieceBytes:
		advance = bytes.LastIndexAny(window, ",; \t\r") + 1
		if advance == 0 {
			return 0, nil, errors.New("this is not a list of numbers")
		}
	case atEOF && len(data) > 0:
		return len(data), append(slices.Clone(data), '\n'), nil
	default:
		return 0, nil, nil
	}
	return advance, data[:advance], nil
}

func (t *table) take(piece string) error {
	continued := t.midLine
	t.midLine = !strings.HasSuffix(piece, "\n")
	if !continued {
		t.line, t.inComment = t.line+1, false
	}
	if t.inComment {
		return nil
	}
	piece, comment, inComment := cutComment(piece)
	t.inComment = inComment
	if _, after, assigned := strings.Cut(piece, "="); assigned && t.rows == 0 && strings.ContainsAny(after, "[{") {
		piece = after // y = [1 2 3];
	}
	cells := t.split(piece)
	switch {
	case len(cells) > 0 && strings.HasPrefix(cells[0], "```"): // as pasted from Markdown
		return nil
	case t.rows == 0 && t.hasOwnHeader() && !strings.ContainsFunc(piece, unicode.IsDigit): // a row of units
		return nil
	case len(cells) == 0 && t.rows == 0 && comment != "": // savetxt puts its header in a comment
		t.header = slices.Clone(t.split(comment))
		return nil
	case len(cells) == 0:
		return nil
	case t.rows == 0 && !startsLikeNumber(cells[0]) && !t.hasOwnHeader():
		t.header, t.titles = slices.Clone(cells), t.titles+1
		if t.titles > maxTitleLines {
			return errors.New("there are still no numbers")
		}
		return nil
	case t.rows == 0:
		t.width = len(cells)
		if err := t.chooseColumn(); err != nil {
			return err
		}
	}
	if !continued {
		t.rows++
	}
	t.ragged = t.ragged || continued || len(cells) != t.width
	return t.takeRow(cells)
}

func cutComment(piece string) (before, comment string, found bool) {
	at := strings.IndexAny(piece, "#%/")
	// Not "50%", "3/4" or Excel's "#N/A", which are values gone wrong.
	for _, start := range [...]string{"#", "%", "//"} {
		if at >= 0 && strings.HasPrefix(piece[at:], start) && (at == 0 || piece[at-1] == ' ' || piece[at-1] == '\t') && !isCellError(piece[at:]) {
			return piece[:at], strings.TrimSpace(piece[at+len(start):]), true
		}
	}
	return piece, "", false
}

func isCellError(text string) bool {
	return slices.Contains([]string{"#N/A", "#VALUE!", "#DIV/0!", "#REF!", "#NUM!", "#NAME?"}, strings.TrimSpace(text))
}

// padding is what may surround a cell: space, quotes, and the brackets of a printed list.
const padding = " \t\r\n\u00a0\"'[]{}"

// split returns a piece's cells, without empty ones at the end. They are valid until the next call.
func (t *table) split(piece string) []string {
	piece = strings.TrimRight(piece, padding+",;")
	t.cells = t.cells[:0]
	separator := ""
	switch {
	case strings.ContainsAny(piece, "[]{}"):
		t.cells = append(t.cells, strings.FieldsFunc(piece, func(r rune) bool { return strings.ContainsRune(padding+",;", r) })...)
		return t.cells
	case strings.Contains(piece, ";"):
		separator, t.semicolons = ";", true
	case strings.Contains(strings.TrimLeft(piece, padding), "\t") && !strings.Contains(piece, ",\t"):
		separator = "\t"
	case strings.Contains(piece, ",") && !isOneQuotedCell(piece):
		separator = ","
	default:
		for cell := range strings.FieldsSeq(piece) {
			t.cells = append(t.cells, strings.Trim(cell, padding))
		}
		return t.cells
	}
	for cell := range strings.SplitSeq(piece, separator) {
		t.cells = append(t.cells, strings.Trim(cell, padding))
	}
	return t.cells
}

// isOneQuotedCell finds "1,5" after its closing quote was trimmed.
func isOneQuotedCell(piece string) bool {
	return strings.HasPrefix(piece, `"`) && strings.Count(piece, `"`) == 1
}

func startsLikeNumber(cell string) bool {
	cell = strings.ToLower(strings.TrimLeft(cell, "+-\u2212.("))
	return cell != "" && '0' <= cell[0] && cell[0] <= '9' || cell == "nan" || cell == "inf"
}

// placeColumns are headings of a column that only says where a value stands.
var placeColumns = []string{"", "index", "i", "n", "sample", "frame", "t", "time", "time_s"}

func (t *table) column(name string) int {
	return slices.IndexFunc(t.header, func(heading string) bool { return strings.EqualFold(heading, name) })
}

// hasOwnHeader reports the header that --signal writes, which is no mere title.
func (t *table) hasOwnHeader() bool { return t.column("frame") >= 0 && t.column("value") >= 0 }

// chooseColumn decides by the header, if that has a name for each cell of the first row.
func (t *table) chooseColumn() error {
	if t.hasOwnHeader() {
		t.width = len(t.header)
	}
	if len(t.header) != t.width || t.width == 1 {
		return nil
	}
	t.value, t.frame = t.column(t.signal), t.column("frame")
	if t.value < 0 {
		t.value = t.column("value")
	}
	hasPlace := slices.Contains(placeColumns, strings.ToLower(t.header[0]))
	switch {
	case t.value >= 0:
	case hasPlace && t.width == 2 && !slices.Contains(placeColumns, strings.ToLower(t.header[1])):
		t.value = 1
	case hasPlace:
		return fmt.Errorf("no column is headed %q or \"value\"; there are %.200s", t.signal, strings.Join(t.header, ", "))
	}
	return nil
}

var thousandsPoint = regexp.MustCompile(`^-?[1-9]\d?\.\d{3}$`)

func (t *table) takeRow(cells []string) (err error) {
	n := number{frame: -1, line: t.line}
	if t.value >= 0 {
		if len(cells) > t.width || len(cells) <= max(t.value, t.frame) {
			return fmt.Errorf("it has %d cells, and the header %d", len(cells), t.width)
		}
		if t.frame >= 0 {
			frame, err := parseNumber(cells[t.frame])
			if err != nil || frame < 0 || frame > 1<<50 || frame != math.Trunc(frame) {
				return fmt.Errorf("%.40q is not a frame's number", cells[t.frame])
			}
			n.frame = int64(frame)
		}
		cells = cells[t.value : t.value+1]
	}
	for _, cell := range cells {
		if t.semicolons && thousandsPoint.MatchString(cell) {
			return fmt.Errorf("between semicolons, the point in %q may mark thousands or decimals; write it without, or separate with commas", cell)
		}
		n.value, err = parseNumber(cell)
		if err == nil {
			err = t.each(n)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func parseNumber(cell string) (float64, error) {
	if digits, hex := strings.CutPrefix(strings.ToLower(cell), "0x"); hex {
		if word, err := strconv.ParseUint(digits, 16, 16); err == nil {
			return float64(int16(word)), nil
		}
		return 0, fmt.Errorf("%.40q is not a 16-bit word", cell)
	}
	value, err := strconv.ParseFloat(cell, 64)
	if err != nil {
		whole, fraction, comma := strings.Cut(cell, ",")
		if comma && len(fraction) == 3 && strings.Trim(whole, "+-0") != "" {
			return 0, fmt.Errorf("the comma in %.40q may mark thousands or decimals; write it without, or with a point", cell)
		}
		value, err = strconv.ParseFloat(strings.Replace(strings.Replace(cell, ",", ".", 1), "\u2212", "-", 1), 64)
	}
	switch {
	case err == nil && !math.IsNaN(value) && !math.IsInf(value, 0):
		return value, nil
	case cell == "":
		return 0, errors.New("a value is missing")
	case cell == "...":
		return 0, errors.New("\"...\" stands for values that were not printed; save them all, as numpy.savetxt does")
	case startsLikeNumber(cell) && (strings.HasSuffix(cell, "i") || strings.Contains(cell, "j")):
		return 0, fmt.Errorf("%.40q is complex; save the real part", cell)
	}
	return 0, fmt.Errorf("%.40q is not a number", cell)
}
