package screen

// Column is one column of a table. Its cells are set flush right.
type Column struct {
	Title string
	Width int
	// Spare ranks the columns that are left out when room is short, the highest
	// first. Those of rank 0 always stay.
	Spare int
}

// Table lays columns out across an area, under a line of titles.
type Table struct {
	body Area
	ends []int // of each column; 0 if it is left out
}

// Table draws the titles, spread over the area's width, and returns the table.
func (a Area) Table(columns []Column) Table {
	rank := 0
	for _, column := range columns {
		rank = max(rank, column.Spare)
	}
	needed, shown := measure(columns, rank)
	for ; needed > a.Width && rank > 0; rank-- {
		needed, shown = measure(columns, rank-1)
	}
	titles, body := a.SplitTop(1)
	table := Table{body: body, ends: make([]int, len(columns))}
	slack, end, placed := max(a.Width-needed-1, 0), 0, 0
	for i, column := range columns {
		if column.Spare <= rank {
			end, placed = end+column.Width+1, placed+1
			table.ends[i] = end + slack*placed/shown
			titles.TextRight(table.ends[i], 0, column.Title, Dim)
		}
	}
	return table
}

func measure(columns []Column, rank int) (width, count int) {
	for _, column := range columns {
		if column.Spare <= rank {
			width, count = width+column.Width+1, count+1
		}
	}
	return width, count
}

// Body returns the area under the titles.
func (t Table) Body() Area { return t.body }

// Row draws one cell for each column in row y of the body.
func (t Table) Row(y int, cells ...Span) {
	for i, c := range cells {
		if t.ends[i] > 0 {
			t.body.TextRight(t.ends[i], y, c.Text, c.Style)
		}
	}
}
