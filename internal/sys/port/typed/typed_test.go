package typed

import (
	"fmt"
	"testing"
)

func TestText(t *testing.T) {
	if got := Text(`a\r\x01\\n\q\xZ\x4\`); got != "a\r\x01\\n\\q\\xZ\\x4\\" {
		t.Errorf("got %q", got)
	}
}

func TestHex(t *testing.T) {
	if got, err := Hex("0x1, A0ff 02"); got != "\x01\xa0\xff\x02" || err != nil {
		t.Errorf("got %q, %v", got, err)
	}
	for _, bad := range []string{"123", "GG", "0x"} {
		if _, err := Hex(bad); err == nil {
			t.Errorf("%s passes", bad)
		}
	}
}

func FuzzTyped(f *testing.F) {
	f.Add(`0x01 \x4`)
	f.Fuzz(func(t *testing.T, line string) {
		_, _ = Hex(line)
		if back, err := Hex(fmt.Sprintf("% X", line)); back != line || err != nil || len(Text(line)) > len(line) {
			t.Errorf("%q comes back as %q, %v", line, back, err)
		}
	})
}
