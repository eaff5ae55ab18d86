package hostdata

import (
	"bytes"
	"strings"
	"testing"
)

func TestTextAsPeopleSaveIt(t *testing.T) {
	want := []byte{1, 0, 0xFE, 0xFF, 0x2C, 1}
	for _, text := range []string{
		"1 -2 300", "\ufeff1\r\n\r\n65534\r\n300\r\n", "1;-2;300;\n", "[1, -2, 300]", `"1","-2","300"`,
		"0x01 0FFFEH $12c", "value\n1\n-2\n300", "frame,index,value\n0,0,1\n0,1,-2\n1,0,300", ",0\n0,1\n1,-2\n2,300",
		"1.000000000000000000e+00\n-2.000000000000000000e+00\n3.000000000000000000e+02",
		"; 7 notes\n1, -2 ; first two\n300 # last\n", "1 ; 8 ms long\n-2 300", "\xff\xfe1\x00 \x00-\x002\x00 \x003\x000\x000\x00",
	} {
		for _, extension := range []string{".txt", ".dat"} {
			if got, err := parse(extension, []byte(text)); err != nil || !got.Numbers || !bytes.Equal(got.Bytes, want) {
				t.Errorf("%q: %v, %v", text, got, err)
			}
		}
	}
}

func TestBytesStayBytes(t *testing.T) {
	for extension, content := range map[string]string{".bin": "12 34", ".dat": "\x00\x01\x02\x03", "": "\x80\xfe\x41"} {
		if got, err := parse(extension, []byte(content)); err != nil || got.Numbers || string(got.Bytes) != content {
			t.Errorf("%q: %v, %v", content, got, err)
		}
	}
}

func TestDoubtfulTextIsRefusedWithItsCause(t *testing.T) {
	for text, cause := range map[string]string{
		"1\n70000": `line 2: "70000" does not fit`, "0.5": "whole number", "FF 1A": "0x1F", "1\nten": "line 2", "nan\n1": "line 1",
		"1,0;2,0": "decimal points", "hello": "no numbers", "RIFF....WAVE": "header", ":0100000041BE": "not a number",
	} {
		if _, err := parse(".dat", []byte(text)); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%q: %v", text, err)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add([]byte("title\n1, 0x2; 3h # four"))
	f.Fuzz(func(t *testing.T, content []byte) {
		if data, err := parse("", content); err == nil && data.Numbers && len(data.Bytes)%2 != 0 {
			t.Errorf("half a number from %q", content)
		}
	})
}
