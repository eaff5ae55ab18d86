//go:build unix

package e2e

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"lab7720/internal/testkit/testenv"
)

var fenced = regexp.MustCompile("(?s)```(sh|text|screen)\n(.*?)```")

// codeBlocks returns a page's blocks, each as the whole, its language and its text.
func codeBlocks(t *testing.T, page string) [][]string {
	t.Helper()
	blocks := fenced.FindAllStringSubmatch(readFile(t, filepath.Join(testenv.Root(t), page)), -1)
	if len(blocks) == 0 {
		t.Fatalf("%s has no commands", page)
	}
	return blocks
}

// A page's sh blocks run in one folder. Each line of a text block must be in the
// output of the block before it.
func TestTheManualsCommands(t *testing.T) {
	t.Parallel()
	for _, page := range []string{"docs/tutorial.md", "docs/serial.md", "docs/compare.md", "docs/signals.md", "docs/reproduce.md"} {
		var last outcome
		dir := t.TempDir()
		for _, block := range codeBlocks(t, page) {
			if block[1] == "sh" {
				last = finish(t, dir, "bash", "-e", "-c", block[2])
				last.expect(t, strings.Count(block[2], "# exits 1"))
			} else {
				last.expect(t, last.status, strings.Split(strings.TrimSpace(block[2]), "\n")...)
			}
		}
	}
}

func TestTheReadmesCommands(t *testing.T) {
	t.Parallel()
	root, dir, installed := testenv.Root(t), t.TempDir(), t.TempDir()
	shell(t, dir, "lab7720 run --frames 100 --record demo.lab; lab7720 session export demo.lab --format wav -o speech.wav").ok(t)
	for _, block := range codeBlocks(t, "README.md") {
		if block[1] != "sh" {
			continue
		}
		for line := range strings.Lines(block[2]) {
			cmd := exec.Command("bash", "-c", line)
			cmd.Dir, cmd.Env = dir, []string{"GOBIN=" + installed, "PATH=" + installed + ":" + os.Getenv("PATH")}
			if strings.HasPrefix(line, "go test") { // this is that run
				if !strings.Contains(readFile(t, filepath.Join(root, ".ci", "run")), "\n"+line) {
					t.Errorf("CI does not run %s", line)
				}
				continue
			} else if strings.HasPrefix(line, "go ") {
				cmd.Dir = root
			}
			term := startTerminal(t, 80, 24, cmd)
			if strings.Contains(line, "console") {
				term.waitFor(`✓ all \d+ match`)
				term.send("q")
			}
			if status := term.wait(); status != 0 {
				t.Fatalf("%s ends with %d:\n%s", line, status, term.text())
			}
		}
	}
}

func TestTheReadmesCaptureIsTodays(t *testing.T) {
	trailing := regexp.MustCompile(`(?m) +$|\n+\z`)
	want := trailing.ReplaceAllString(codeBlocks(t, "README.md")[1][2], "")
	term := openConsole(t, 80, 24)
	term.waitFor(`q quit`)
	term.send(":goto frame 300\r")
	term.waitFor(`paused  frame 300`)
	term.send("1")
	if !testenv.Eventually(t, func() bool { return trailing.ReplaceAllString(term.text(), "") == want }) {
		t.Fatalf("run .ci/screenshot; the console now shows\n%s", term.text())
	}
	term.quit()
}

func TestTheManualsLinksLeadSomewhere(t *testing.T) {
	t.Parallel()
	pages, _ := filepath.Glob(filepath.Join(testenv.Root(t), "docs", "*.md"))
	readme := filepath.Join(testenv.Root(t), "README.md")
	for _, page := range append(pages, readme) {
		if page != readme && !strings.Contains(readFile(t, readme), "(docs/"+filepath.Base(page)) {
			t.Errorf("the README does not list %s", page)
		}
		for _, link := range regexp.MustCompile(`\]\(([^):#]+)[)#]`).FindAllStringSubmatch(readFile(t, page), -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(page), link[1])); err != nil {
				t.Errorf("%s: %v", page, err)
			}
		}
	}
}

func TestEveryCommandsHelpHasAnExample(t *testing.T) {
	t.Parallel()
	var visit func(words ...string)
	visit = func(words ...string) {
		help := lab(t, append(words, "--help")...).ok(t)
		if !strings.Contains(help, "Examples:") {
			t.Errorf("%v has no example", words)
		}
		_, listed, _ := strings.Cut(help, "Available Commands:\n")
		listed, _, _ = strings.Cut(listed, "\n\n")
		for line := range strings.Lines(listed) {
			if name := strings.Fields(line)[0]; name != "help" && name != "completion" {
				visit(append(words, name)...)
			}
		}
	}
	visit()
}
