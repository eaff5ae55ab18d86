package sessions

import (
	"encoding/json"
	"fmt"
	"io"
	"math/bits"
	"os"
	"strings"
)

// IsLog reports whether path is an ordinary file that begins as a log does.
func IsLog(path string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	start := readStart(file)
	return strings.HasPrefix(string(start), magic) || recordFollows(start)
}

// readStart returns the preamble and the first record's head, or as much as there is.
func readStart(file io.ReaderAt) []byte {
	start := make([]byte, preambleSize+headSize)
	n, _ := file.ReadAt(start, 0) // too few bytes are a cut, or no log
	return start[:n]
}

// recordFollows tells a log whose preamble is damaged from any other file.
func recordFollows(start []byte) bool {
	_, ok := parseHead(start[min(len(start), preambleSize):])
	return ok
}

// checkMagic reports whether the magic is damaged, and refuses a file that is no log.
func checkMagic(name string, start []byte) (damaged bool, err error) {
	if len(start) > 0 && strings.HasPrefix(magic, string(start[:min(len(start), len(magic))])) {
		return false, nil
	} else if recordFollows(start) {
		return true, nil
	}
	return false, fmt.Errorf("%s is not a session log; --record makes one", name)
}

// storedHeader is a header record. The preamble has no checksum, so every format
// after the first repeats its number here, where there is one.
type storedHeader struct {
	Header
	Format uint16 `json:"format,omitempty"`
}

func marshalHeader(header Header) ([]byte, error) {
	stored := storedHeader{Header: header}
	if header.Bare {
		stored.Format = bareVersion
	}
	return json.Marshal(stored)
}

// checkVersion returns a log's version and whether the preamble's is damaged, and
// refuses one that is not known. stated is the header's, or 0 if that is lost.
func checkVersion(name string, start []byte, stated uint16) (version uint16, damaged bool, err error) {
	if len(start) < preambleSize {
		return formatVersion, false, nil
	}
	version = little.Uint16(start[len(magic):])
	if stated != 0 && bits.OnesCount16(version^stated) == 1 {
		version, damaged = stated, true
	}
	if version != formatVersion && version != bareVersion {
		err = fmt.Errorf("%s is a log of format %d; this lab7720 reads formats %d and %d", name, version, formatVersion, bareVersion)
	}
	return version, damaged, err
}
