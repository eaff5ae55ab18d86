package vec

// Matrix is a view of values: row r, column c is Values[r*RowStep+c*ColumnStep].
type Matrix struct {
	Values              []float32
	Rows, Columns       int
	RowStep, ColumnStep int
}

// Rows views values as rows of a length, end to end.
func Rows(values []float32, length int) Matrix {
	return Matrix{values, len(values) / length, length, length, 1}
}

// Transposed views the same values with rows for columns.
func (m Matrix) Transposed() Matrix {
	return Matrix{m.Values, m.Columns, m.Rows, m.ColumnStep, m.RowStep}
}

// Tile is what the width of a product must be a multiple of.
const Tile = 2 * Lanes

// AddProduct adds a times b to dst. b and dst are rows of width values, end to
// end. Each value of dst takes its terms in the order of a's columns.
func AddProduct(dst []float32, a Matrix, b []float32, width int) {
	need(a.Rows > 0 && a.Columns > 0 && a.RowStep >= 0 && a.ColumnStep >= 0 && width > 0 && width%Tile == 0)
	need(len(a.Values) > (a.Rows-1)*a.RowStep+(a.Columns-1)*a.ColumnStep)
	need(len(b) >= a.Columns*width && len(dst) >= a.Rows*width)
	if !useAVX2 {
		addProductGo(dst, a, b, width)
		return
	}
	row := 0
	for ; row+4 <= a.Rows; row += 4 {
		for at := 0; at < width; at += Tile {
			fourRowsAVX2(&dst[row*width+at], &a.Values[row*a.RowStep], &b[at], a.Columns, width, a.ColumnStep, a.RowStep)
		}
	}
	for ; row < a.Rows; row++ {
		at := 0
		for ; at+3*Tile <= width; at += 3 * Tile {
			wideRowAVX2(&dst[row*width+at], &a.Values[row*a.RowStep], &b[at], a.Columns, width, a.ColumnStep)
		}
		for ; at < width; at += Tile {
			oneRowAVX2(&dst[row*width+at], &a.Values[row*a.RowStep], &b[at], a.Columns, width, a.ColumnStep)
		}
	}
}

func addProductGo(dst []float32, a Matrix, b []float32, width int) {
	for row := range a.Rows {
		for at := 0; at < width; at += Lanes {
			r := (*register)(dst[row*width+at:])
			s0, s1, s2, s3, s4, s5, s6, s7 := r[0], r[1], r[2], r[3], r[4], r[5], r[6], r[7]
			for column := range a.Columns {
				x, y := a.Values[row*a.RowStep+column*a.ColumnStep], (*register)(b[column*width+at:])
				s0, s1, s2, s3 = s0+float32(x*y[0]), s1+float32(x*y[1]), s2+float32(x*y[2]), s3+float32(x*y[3])
				s4, s5, s6, s7 = s4+float32(x*y[4]), s5+float32(x*y[5]), s6+float32(x*y[6]), s7+float32(x*y[7])
			}
			*r = register{s0, s1, s2, s3, s4, s5, s6, s7}
		}
	}
}
