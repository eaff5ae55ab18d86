package rom

import (
	"encoding/hex"
	"fmt"
	"regexp"
)

// Intel HEX record types.
const (
	dataRecord = iota
	endRecord
	segmentRecord
	startSegmentRecord
	linearRecord
	startLinearRecord
)

const hexRecordBytes = 16

var intelHex = &recordFormat{
	name:     "Intel HEX",
	record:   regexp.MustCompile(`(?m)^[ \t]*:[0-9A-Fa-f]{8}`),
	mark:     ":",
	unmarked: "an Intel HEX record must begin with a colon",
	unended:  "the Intel HEX file has no end record (:00000001FF)",
	read:     readHexRecord,
}

func checksum(record []byte) (sum byte) {
	for _, b := range record {
		sum -= b
	}
	return sum
}

func encodeHex(content []byte) (text []byte) {
	write := func(address int, kind byte, data []byte) {
		record := append([]byte{byte(len(data)), byte(address >> 8), byte(address), kind}, data...)
		text = fmt.Appendf(text, ":%X%02X\n", record, checksum(record))
	}
	for address := 0; address < len(content); address += hexRecordBytes {
		write(address, dataRecord, content[address:min(address+hexRecordBytes, len(content))])
	}
	write(0, endRecord, nil)
	return text
}

func readHexRecord(r *recordReader, digits string) error {
	record, err := hex.DecodeString(digits)
	switch {
	case err != nil:
		return errNotPairs
	case len(record) < 5 || len(record) != 5+int(record[0]):
		return errLength
	}
	body := record[:len(record)-1]
	if err := verifyChecksum(record[len(body)], checksum(body)); err != nil {
		return err
	}
	return applyHexRecord(r, body[3], int64(body[1])<<8|int64(body[2]), body[4:])
}

func applyHexRecord(r *recordReader, kind byte, address int64, data []byte) error {
	switch {
	case kind == endRecord, kind == dataRecord && len(data) == 0: // the second is CP/M's end
		r.ended = true
	case r.ended:
		return errAfterEnd
	case kind == dataRecord:
		return r.store(r.base+address, data)
	case kind == segmentRecord && len(data) == 2:
		r.base = int64(data[0])<<12 | int64(data[1])<<4
	case kind == linearRecord && len(data) == 2:
		r.base = int64(data[0])<<24 | int64(data[1])<<16
	case kind != startSegmentRecord && kind != startLinearRecord:
		return fmt.Errorf("unknown record: type %02X with %d bytes", kind, len(data))
	}
	return nil
}
