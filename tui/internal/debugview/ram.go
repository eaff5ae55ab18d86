package debugview

import (
	"fmt"
	"slices"

	"lab7720/hw/emu7720"
	"lab7720/hw/emu7720/asm"
	"lab7720/internal/debugger"
	"lab7720/tui/internal/pane"
	"lab7720/tui/internal/screen"
)

const (
	// changeMark goes before a value that differs from the stop before.
	changeMark = "*"
	// slotWidth holds a variable of one cell: its address, name and value.
	slotWidth = 23
	// plottedCells is a page of the plot.
	plottedCells = 64
)

// ram is the selected processor's RAM at one stop.
type ram struct {
	cells, before         []int16
	base, pointer         int // addresses: of the first cell, and in DP or HL
	digits, addressDigits int
}

func ramCells(stop *debugger.View, cpu asm.CPU) (cells []int16) {
	if cpu == asm.DSP {
		for _, word := range stop.State.DSP.RAM {
			cells = append(cells, int16(word))
		}
		return cells
	}
	cells = make([]int16, len(stop.State.RAM))
	for i, value := range stop.State.RAM {
		cells[i] = int16(value)
	}
	return cells
}

func (v *View) ram() ram {
	r := ram{pointer: int(v.stop.State.DSP.DP), digits: 4, addressDigits: 2}
	if v.stop.CPU == asm.Z80 {
		r = ram{base: emu7720.HostRAMStart, pointer: int(v.stop.State.CPU.HL()), digits: 2, addressDigits: 4}
	}
	r.cells = ramCells(v.stop, v.stop.CPU)
	r.before = r.cells
	if v.before != nil {
		r.before = ramCells(v.before, v.stop.CPU)
	}
	return r
}

func (r *ram) changes() (count int) {
	for i := range r.cells {
		if r.cells[i] != r.before[i] {
			count++
		}
	}
	return count
}

// ramItem is a label and the cells after it, at its place in a row. A heading has no cells.
type ramItem struct {
	debugger.Variable
	x, nameWidth int
}

// layOut puts variables of one cell side by side, and gives longer ones rows of their own:
// beside their label where there is room, or else under it.
func (r *ram) layOut(variables []debugger.Variable, width int) (rows [][]ramItem) {
	cellWidth, slots := r.digits+1, max(width/slotWidth, 1)
	room := width - r.addressDigits
	nameWidth := width/slots - r.addressDigits - cellWidth - min(slots, 2)
	perRow := 4
	for 2*perRow*cellWidth <= room && perRow < 16 {
		perRow *= 2
	}
	beside := nameWidth+1+perRow*cellWidth <= room
	used := slots // in the last row
	for _, v := range variables {
		if v.Size == 1 {
			if used == slots {
				rows, used = append(rows, nil), 0
			}
			rows[len(rows)-1] = append(rows[len(rows)-1], ramItem{v, used * (width / slots), nameWidth})
			used++
			continue
		}
		used = slots
		if v.Name != "" && !beside {
			rows = append(rows, []ramItem{{Variable: debugger.Variable{Name: v.Name, Address: v.Address}, nameWidth: room - 1}})
		}
		for offset := 0; offset < v.Size; offset += perRow {
			item := ramItem{Variable: debugger.Variable{Address: v.Address + offset, Size: min(perRow, v.Size-offset)}}
			if beside {
				item.Name, item.nameWidth = v.Name, nameWidth
			}
			if item.Name != "" && offset > 0 {
				item.Name = fmt.Sprintf("  [%d]", offset)
			}
			rows = append(rows, []ramItem{item})
		}
	}
	return rows
}

func (r *ram) drawItem(area screen.Area, item ramItem) {
	x := area.Text(item.x, 0, fmt.Sprintf("%0*X", r.addressDigits, item.Address), screen.Dim)
	if item.nameWidth > 0 {
		area.Text(x+1, 0, screen.Shorten(item.Name, item.nameWidth), screen.Series)
		x += 1 + item.nameWidth
	}
	for address := item.Address; address < item.Address+item.Size; address++ {
		value := r.cells[address-r.base]
		changed := uint16(value ^ r.before[address-r.base])
		style := pane.ChangeStyle(changed)
		if changed != 0 {
			area.Text(x, 0, changeMark, style)
		}
		if address == r.pointer {
			style = screen.Selected
		}
		x = area.Text(x+1, 0, fmt.Sprintf("%0*X", r.digits, uint16(value)), style)
	}
}

// pageStart turns a page number, which goes round and round, into its first index.
func pageStart(page, size, total int) int {
	pages := (total + size - 1) / size
	return (page%pages + pages) % pages * size
}

// drawRAM starts with the page that DP, or HL, points into. Rows that are left over get a plot.
func (v *View) drawRAM(area screen.Area) {
	const leastPlotRows = 4
	if area.Height <= 2 { // only borders
		return
	}
	r := v.ram()
	if v.plotRAM {
		r.plot(area, v.ramPage)
		return
	}
	rows := r.layOut(v.code.variables, max(area.Width-2, slotWidth))
	if area.Height-len(rows)-3 >= leastPlotRows {
		var rest screen.Area
		area, rest = area.PanesDown(len(rows))
		defer r.plot(rest, v.ramPage)
	}
	home := max(slices.IndexFunc(rows, func(row []ramItem) bool {
		return slices.ContainsFunc(row, func(item ramItem) bool { return r.pointer >= item.Address && r.pointer < item.Address+item.Size })
	}), 0)
	height := area.Height - 2
	first := max(min(pageStart(home/height+v.ramPage, height, len(rows)), len(rows)-height), 0)
	inside := area.Box(r.title(v.code.variables, rows[first][0].Address))
	if changes := r.changes(); changes > 0 {
		area.Caption(screen.Span{Text: fmt.Sprint(changeMark, changes), Style: screen.Changed}, screen.Span{Text: " changed", Style: screen.Changed})
	}
	for y, row := range rows[first:min(first+height, len(rows))] {
		for _, item := range row {
			r.drawItem(inside.Row(y), item)
		}
	}
}

// title names the variable that a page starts in the middle of.
func (r *ram) title(variables []debugger.Variable, address int) string {
	for _, v := range variables {
		if v.Name != "" && address > v.Address && address < v.Address+v.Size {
			return "RAM, " + v.Name
		}
	}
	return "RAM"
}

func (r *ram) plot(area screen.Area, page int) {
	first := pageStart(page, plottedCells, len(r.cells))
	inside := area.Box("RAM")
	area.Caption(screen.Span{Text: fmt.Sprintf("%02X-%02X", r.base+first, r.base+first+plottedCells-1), Style: screen.Dim})
	pane.DrawSignal(inside, r.cells[first:first+plottedCells], 1, screen.Series)
}
