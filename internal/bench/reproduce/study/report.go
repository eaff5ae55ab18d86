package study

import (
	"encoding/json"
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"
)

// None is the figure of a cell that has none.
var None = math.NaN()

// Report is what a paper's experiments have shown.
type Report struct {
	Paper    string  `json:"paper"`
	Citation string  `json:"citation"`
	Files    int     `json:"files"`
	Seconds  float64 `json:"seconds"`
	Tables   []Table `json:"tables"`
	Claims   []Claim `json:"claims"`
}

// Table sets the paper's figures beside those measured.
type Table struct {
	Title    string   `json:"title"`
	Note     string   `json:"note,omitempty"`
	Columns  []string `json:"columns"` // one for each of a row's figures
	Rows     []Row    `json:"rows"`
	Decimals int      `json:"-"`
}

// Row is one line of a table.
type Row struct {
	Label   string  `json:"label"`
	Figures Figures `json:"figures"`
}

// Figures are numbers, or None.
type Figures []float64

// MarshalJSON rounds to hundredths, and gives null for None.
func (f Figures) MarshalJSON() ([]byte, error) {
	rounded := make([]*float64, len(f))
	for i, figure := range f {
		if !math.IsNaN(figure) && !math.IsInf(figure, 0) {
			rounded[i] = new(math.Round(figure*100) / 100)
		}
	}
	return json.Marshal(rounded)
}

// Add appends a row.
func (t *Table) Add(label string, figures ...float64) { t.Rows = append(t.Rows, Row{label, figures}) }

// Finding says how a claim fared.
type Finding string

// The findings.
const (
	Holds    Finding = "holds"
	Fails    Finding = "does not hold"
	Untested Finding = "untested"
)

// Claim is something that the paper says.
type Claim struct {
	Claim    string  `json:"claim"`
	Finding  Finding `json:"finding"`
	Evidence string  `json:"evidence"`
}

// Judge adds a claim, with evidence that is formatted from figures. If any of
// them is None, the recordings did not put the claim to the test.
func (r *Report) Judge(claim string, holds bool, evidence string, figures ...float64) {
	c := Claim{Claim: claim, Finding: Fails}
	if holds {
		c.Finding = Holds
	}
	args := make([]any, len(figures))
	for i, figure := range figures {
		if math.IsNaN(figure) {
			r.Claims = append(r.Claims, Claim{claim, Untested, "these recordings have nothing to measure it on"})
			return
		}
		args[i] = figure
	}
	c.Evidence = fmt.Sprintf(evidence, args...)
	r.Claims = append(r.Claims, c)
}

// Lines returns the report as text.
func (r *Report) Lines() []string {
	recordings := fmt.Sprintf("%d recordings", r.Files)
	if r.Files == 1 {
		recordings = "1 recording"
	}
	lines := []string{r.Citation, fmt.Sprintf("on %s, %.1f s", recordings, r.Seconds)}
	for i := range r.Tables {
		lines = append(append(lines, ""), r.Tables[i].lines()...)
	}
	lines = append(lines, "")
	for _, c := range r.Claims {
		lines = append(lines, fmt.Sprintf("%-14s %s", c.Finding+":", c.Claim), fmt.Sprintf("%14s %s", "", c.Evidence))
	}
	return lines
}

func (t *Table) lines() []string {
	cells := [][]string{append([]string{""}, t.Columns...)}
	for _, row := range t.Rows {
		line := []string{row.Label}
		for _, figure := range row.Figures {
			line = append(line, strings.Replace(strconv.FormatFloat(figure, 'f', t.Decimals, 64), "NaN", "-", 1))
		}
		cells = append(cells, line)
	}
	widths := make([]int, len(cells[0]))
	for _, line := range cells {
		for x, cell := range line {
			widths[x] = max(widths[x], utf8.RuneCountInString(cell))
		}
	}
	lines := []string{t.Title}
	for _, line := range cells {
		text := fmt.Sprintf("  %-*s", widths[0], line[0])
		for x, cell := range line[1:] {
			text += fmt.Sprintf("  %*s", widths[1+x], cell)
		}
		lines = append(lines, text)
	}
	if t.Note != "" {
		lines = append(lines, "  "+t.Note)
	}
	return lines
}
