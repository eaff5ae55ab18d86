package rom

import (
	"encoding/hex"
	"errors"
	"fmt"
	"regexp"
)

var sRecords = &recordFormat{
	name:     "S-records",
	record:   regexp.MustCompile(`(?mi)^[ \t]*S[0-9][0-9A-F]{8,}[ \t]*(;|#|//|S[0-9]|$)`),
	mark:     "S",
	unmarked: "an S-record must begin with S and a digit",
	unended:  "the S-records have no end record (S9030000FC) or count",
	read:     readSRecord,
}

// sAddressBytes is by the type of record: S0 is a header, S1 to S3 are data, S5
// and S6 count those, and S7 to S9 end the file.
var sAddressBytes = map[byte]int{'0': 2, '1': 2, '2': 3, '3': 4, '5': 2, '6': 3, '7': 4, '8': 3, '9': 2}

func readSRecord(r *recordReader, text string) error {
	if text == "" || sAddressBytes[text[0]] == 0 {
		return errors.New("unknown record: the types are S0 to S3 and S5 to S9")
	}
	kind, addressBytes := text[0], sAddressBytes[text[0]]
	record, err := hex.DecodeString(text[1:])
	switch {
	case kind == '9' && len(text) == 1: // MIKBUG's end
		r.ended = true
		return nil
	case err != nil:
		return errNotPairs
	case len(record) < addressBytes+2 || len(record) != 1+int(record[0]):
		return errLength
	}
	body := record[:len(record)-1]
	if err := verifyChecksum(record[len(body)], checksum(body)-1); err != nil {
		return err
	}
	address := int64(0)
	for _, b := range body[1:][:addressBytes] {
		address = address<<8 | int64(b)
	}
	switch {
	case kind >= '7':
		r.ended = true
	case r.ended:
		return errAfterEnd
	case kind >= '5' && address != int64(r.dataRecords):
		return fmt.Errorf("the count is of %d data records, but there are %d", address, r.dataRecords)
	case kind >= '5':
		r.counted = true
	case kind >= '1':
		r.dataRecords, r.counted = r.dataRecords+1, false
		return r.store(address, body[1+addressBytes:])
	}
	return nil
}
