package layers

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"lab7720/internal/testkit/testenv"
)

// layers are the folders of internal, from the top. Imports run down the list.
var layers = []string{"internal/testkit", "internal/bench", "internal/debugger", "internal/audio", "internal/dsp", "internal/sys"}

func under(pkg string, folders ...string) bool {
	return slices.ContainsFunc(folders, func(folder string) bool { return strings.HasPrefix(pkg+"/", folder+"/") })
}

func layerOf(pkg string) int {
	return slices.IndexFunc(layers, func(layer string) bool { return under(pkg, layer) })
}

// importRules are applied to all that a package imports, directly or, where
// the rule says so, through others.
var importRules = []struct {
	text     string
	indirect bool
	broken   func(from, to string) bool
}{
	{"every package of internal is in a layer", false, func(_, to string) bool {
		return under(to, "internal") && layerOf(to) < 0
	}},
	{"imports run down the layers", true, func(from, to string) bool {
		return layerOf(to) >= 0 && layerOf(to) < layerOf(from)
	}},
	{"only tests use testkit", false, func(from, to string) bool {
		return under(to, "internal/testkit") && !under(from, "internal/testkit")
	}},
	{"hw, algos and sessions use only dsp and sys", true, func(from, to string) bool {
		return under(from, "hw", "algos", "sessions") && under(to, "internal") && !under(to, "internal/dsp", "internal/sys")
	}},
	{"the emulator never imports algos", true, func(from, to string) bool {
		return under(from, "hw/emu7720") && under(to, "algos")
	}},
	{"only cli imports tui", false, func(from, to string) bool {
		return under(to, "tui") && !under(from, "tui", "cli")
	}},
}

// projectImports maps each package to those of the project that it imports, on
// any system. Tests are left out.
func projectImports(t *testing.T, tree fs.FS) map[string][]string {
	imports := map[string][]string{}
	err := fs.WalkDir(tree, ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && name != "." && (entry.Name() == "testdata" || strings.HasPrefix(entry.Name(), ".")):
			return fs.SkipDir
		case path.Ext(name) != ".go" || strings.HasSuffix(name, "_test.go"):
			return nil
		}
		source, err := fs.ReadFile(tree, name)
		if err != nil {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), name, source, parser.ImportsOnly)
		if err != nil {
			return err
		}
		for _, spec := range file.Imports {
			if to, ours := strings.CutPrefix(strings.Trim(spec.Path.Value, "\"`"), "lab7720/"); ours {
				imports[path.Dir(name)] = append(imports[path.Dir(name)], to)
			}
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return imports
}

func brokenImportRules(imports map[string][]string) (broken []string) {
	for from, direct := range imports {
		reached := slices.Clone(direct)
		for i := 0; i < len(reached); i++ {
			for _, next := range imports[reached[i]] {
				if !slices.Contains(reached, next) {
					reached = append(reached, next)
				}
			}
		}
		for i, to := range reached {
			for _, rule := range importRules {
				if (i < len(direct) || rule.indirect) && rule.broken(from, to) {
					broken = append(broken, from+" uses "+to+", but "+rule.text)
				}
			}
		}
	}
	slices.Sort(broken)
	return slices.Compact(broken)
}

func TestImportsKeepToTheLayers(t *testing.T) {
	imports := projectImports(t, os.DirFS(testenv.Root(t)))
	if !slices.Contains(imports["cli"], "tui") {
		t.Fatal("the project's imports were not read")
	}
	for _, broken := range brokenImportRules(imports) {
		t.Error(broken)
	}
}

func TestEachImportRuleCanFail(t *testing.T) {
	for chain, want := range map[string]string{
		"cli internal/stray":                       "in a layer",
		"internal/debugger internal/bench/check":   "down the layers",
		"internal/audio internal/debugger":         "down the layers",
		"internal/dsp/vec internal/audio":          "down the layers",
		"internal/sys/port hw internal/dsp/mulaw":  "down the layers",
		"cli internal/testkit/testenv":             "only tests",
		"hw/serial internal/bench":                 "only dsp and sys",
		"algos/sift internal/audio":                "only dsp and sys",
		"sessions internal/debugger/timeline":      "only dsp and sys",
		"hw/emu7720/z80 algos":                     "never imports algos",
		"hw/emu7720 hw algos/siftfixed":            "never imports algos",
		"internal/bench tui":                       "only cli",
		". cli tui internal/bench hw internal/sys": "",
	} {
		packages, tree := strings.Fields(chain), fstest.MapFS{}
		for i, to := range packages[1:] {
			tree[path.Join(packages[i], "a_windows.go")] = &fstest.MapFile{Data: []byte(`package a; import "lab7720/` + to + `"`)}
		}
		broken := brokenImportRules(projectImports(t, tree))
		if (len(broken) == 0) != (want == "") || !strings.Contains(strings.Join(broken, "\n"), want) {
			t.Errorf("%s: want %q, got %q", chain, want, broken)
		}
	}
}
