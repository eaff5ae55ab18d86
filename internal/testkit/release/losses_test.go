package release

import (
	"encoding/json"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// Each lost function lists what the released output has and today's lacks.

func missing(released, today []string) []string {
	return slices.DeleteFunc(released, func(item string) bool { return slices.Contains(today, item) })
}

var flagLine = regexp.MustCompile(`(?m)^(?:  (-\w), |      )(--[\w-]+)( \S)?`)

func lostFlags(released, today string) []string {
	flags := func(help string) (all []string) {
		for _, match := range flagLine.FindAllStringSubmatch(help, -1) {
			shorthand, name, value := match[1], match[2], match[3]
			if value != "" {
				name += " VALUE"
			}
			all = append(all, name)
			if shorthand != "" {
				all = append(all, shorthand+" for "+name)
			}
		}
		return all
	}
	return missing(flags(released), flags(today))
}

func lostColumns(released, today string) []string {
	return lostRows(lines(released)[0], lines(today)[0])
}

func lostRows(released, today string) (lost []string) {
	want, got := lines(released), lines(today)
	if len(got) != len(want) {
		return []string{fmt.Sprintf("%d lines are now %d", len(want), len(got))}
	}
	for i := range want {
		if !strings.HasPrefix(got[i]+",", want[i]+",") {
			lost = append(lost, want[i]+" is now "+got[i])
		}
	}
	return lost
}

// walkJSON visits every value of a JSON text or of JSON Lines. A line's path
// starts with its type, if it has one.
func walkJSON(text string, visit func(path string, value any)) {
	var walk func(path string, value any)
	walk = func(path string, value any) {
		visit(path, value)
		switch value := value.(type) {
		case map[string]any:
			for key, member := range value {
				walk(path+"."+key, member)
			}
		case []any:
			for i, element := range value {
				walk(fmt.Sprintf("%s[%d]", path, i), element)
			}
		}
	}
	seen := map[string]int{}
	for decoder := json.NewDecoder(strings.NewReader(text)); decoder.More(); {
		var value any
		if err := decoder.Decode(&value); err != nil {
			return
		}
		object, _ := value.(map[string]any)
		kind, _ := object["type"].(string)
		walk(fmt.Sprintf("%s[%d]", kind, seen[kind]), value)
		seen[kind]++
	}
}

var index = regexp.MustCompile(`\[\d+\]`)

func lostKeys(released, today string) []string {
	keys := func(text string) []string {
		set := map[string]bool{}
		walkJSON(text, func(path string, value any) {
			path = index.ReplaceAllString(path, "[]")
			set[path] = true
			if value != nil {
				set[fmt.Sprintf("%s as %T", path, value)] = true
			}
		})
		return slices.Sorted(maps.Keys(set))
	}
	return missing(keys(released), keys(today))
}

func lostValues(released, today string) (lost []string) {
	got := map[string]any{}
	walkJSON(today, func(path string, value any) { got[path] = value })
	walkJSON(released, func(path string, want any) {
		switch want.(type) {
		case string, float64, bool:
			if got[path] != want {
				lost = append(lost, fmt.Sprintf("%s was %v and is now %v", path, want, got[path]))
			}
		}
	})
	return lost
}

func TestLossesAreFoundAndAdditionsAllowed(t *testing.T) {
	const help, table = "  -o, --output FILE   where\n      --json   how\n", "a,b\n1,2\n"
	const object, log = `{"a":[{"b":1}],"c":null}`, `{"type":"x","n":1} {"type":"y","n":2}`
	for _, c := range []struct {
		lost            func(released, today string) []string
		released, today string
		broken          bool
	}{
		{lostFlags, help, "  -o, --output PATH   to\n  -j, --json   as\n      --new N   more\n", false},
		{lostFlags, help, "  -o, --output FILE   like --json\n", true},
		{lostFlags, help, "      --output FILE   where\n      --json   how\n", true},
		{lostFlags, help, "  -o, --output FILE   where\n      --json FILE   how\n", true},
		{lostColumns, table, "a,b,c\n", false},
		{lostColumns, table, "a,c,b\n", true},
		{lostColumns, table, "a,bc\n", true},
		{lostColumns, table, "", true},
		{lostRows, table, "a,b,c\n1,2,3\n", false},
		{lostRows, table, "a,b\n1,23\n", true},
		{lostRows, table, "a,b\n", true},
		{lostKeys, object, `{"a":[{"b":2,"d":1},{}],"c":{},"e":1}`, false},
		{lostKeys, object, `{"a":[{}],"b":1,"c":null}`, true},
		{lostKeys, object, `{"a":[{"b":"1"}],"c":null}`, true},
		{lostKeys, object, `{"a":[{"b":1}]}`, true},
		{lostKeys, object, `not JSON`, true},
		{lostKeys, log, `{"type":"x","n":1} {"type":"y"}`, true},
		{lostValues, log, `{"type":"z"} {"type":"x","n":1,"m":0} {"type":"y","n":2}`, false},
		{lostValues, log, `{"type":"x","n":1} {"type":"y","n":3}`, true},
		{lostValues, log, `{"type":"x","n":1}`, true},
	} {
		if lost := c.lost(c.released, c.today); (len(lost) > 0) != c.broken {
			t.Errorf("from %q to %q, the losses are %q", c.released, c.today, lost)
		}
	}
}
