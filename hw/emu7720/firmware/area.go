package firmware

import _ "embed"

// AreaName is the file name under which Area appears.
const AreaName = "area.asm"

//go:embed area.asm
var areaSource string

// Area returns the source of the area comparison detector for the 7720, which runs under Host.
func Area() string { return areaSource }
