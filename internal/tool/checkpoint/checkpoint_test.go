package checkpoint

import (
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"github.com/slimsat/slimsat/wcnf"
)

// Solutions of testdata/v1.wcnf. The middling one is in testdata/v1.checkpoint.
var (
	poor     = Solution{Model: wcnf.Assignment{true, true, true, false, false, false}, Cost: 18}
	middling = Solution{Model: wcnf.Assignment{false, true, false, true, false, false}, Cost: 6}
	cheapest = Solution{Model: wcnf.Assignment{true, false, true, true, false, false}, Cost: 5}
)

func (s Solution) source() (wcnf.Assignment, uint64) { return s.Model, s.Cost }

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func contents(path string) string {
	return strings.ReplaceAll(string(must(os.ReadFile(path))), "\r", "")
}

func parse(text string) *wcnf.Formula {
	return must(wcnf.Read(strings.NewReader(text), wcnf.ReadOptions{}))
}

var (
	fixtureInstance = contents("testdata/v1.wcnf")
	fixture         = contents("testdata/v1.checkpoint")
	formula         = parse(fixtureInstance)
)

func fileWith(t *testing.T, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "best")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func open(t *testing.T, path string) (*File, *Solution) {
	t.Helper()
	c, saved, err := Open(path, formula)
	if err != nil {
		t.Fatal(err)
	}
	return c, saved
}

func wantSaved(t *testing.T, path string, want Solution) {
	t.Helper()
	if files := must(os.ReadDir(filepath.Dir(path))); len(files) != 1 {
		t.Errorf("the folder holds %v", files)
	}
	if _, got := open(t, path); got == nil || !reflect.DeepEqual(*got, want) {
		t.Errorf("the file holds %v, want %v", got, want)
	}
}

func await(t *testing.T, path string, want Solution) {
	t.Helper()
	c := &File{name: path, path: path, formula: formula, instance: Fingerprint(formula)}
	for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); time.Sleep(time.Millisecond) {
		if got := must(c.read(true)); got != nil && got.Cost == want.Cost {
			return
		}
	}
	t.Fatalf("cost %d was never saved", want.Cost)
}

func TestVersion1Opens(t *testing.T) {
	wantSaved(t, fileWith(t, fixture), middling)
	wantSaved(t, fileWith(t, strings.ReplaceAll(fixture, "\n", "\r\n")), middling)
}

func TestWritesVersion1(t *testing.T) {
	path := fileWith(t, "")
	c, saved := open(t, path)
	if err := c.save(middling); saved != nil || err != nil || contents(path) != fixture {
		t.Errorf("resumed from %v, failed with %v and wrote\n%s", saved, err, contents(path))
	}
}

func TestRefusesAndLeavesAlone(t *testing.T) {
	for _, test := range []struct{ old, new, want string }{
		{fixture, fixtureInstance, ":1: this is not a slimsat checkpoint"},
		{fixture, "o 6\nv 010100\n", ":1: this is not a slimsat checkpoint"},
		{fixture, strings.Repeat("\x00", 1<<17), ":1: this is not a slimsat checkpoint"},
		{"checkpoint 1", "checkpoint 999", ":1: this checkpoint has format 999"},
		{Fingerprint(formula), Fingerprint(parse("1 1 0")), ":2: this checkpoint belongs to another instance"},
		{"sha256:", "sha256:0", ":2: this checkpoint is damaged"},
		{"o 6", "o -6", ":3: this checkpoint is damaged"},
		{"s SAT", "s UNSAT", ":4: this checkpoint is damaged"},
		{"o 6", "o 5", ":5: this checkpoint is damaged: the model costs 6, not 5"},
		{"v 010100", "v 000100", ":5: this checkpoint is damaged: the assignment falsifies clause 1"},
		{"v 010100", "v 0101x0", ":5: this checkpoint is damaged"},
		{"v 010100\n", "v 0101", ":5: this checkpoint is damaged"},
	} {
		text := strings.Replace(fixture, test.old, test.new, 1)
		path := fileWith(t, text)
		if _, _, err := Open(path, formula); err == nil || !strings.Contains(err.Error(), path+test.want) {
			t.Errorf("got %v, want %q", err, test.want)
		}
		if contents(path) != text {
			t.Errorf("%s: the file was changed", test.want)
		}
	}
}

func TestRefusesUnusablePaths(t *testing.T) {
	folder := t.TempDir()
	for path, want := range map[string]string{
		folder:                                   "is not a regular file",
		filepath.Join(folder, "missing", "best"): "cannot write the checkpoint",
	} {
		if _, _, err := Open(path, formula); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", path, err, want)
		}
	}
}

func TestFingerprintSeesOnlyTheClauses(t *testing.T) {
	base := Fingerprint(parse("h 1 2 0\n3 -1 0\n"))
	for text, same := range map[string]bool{
		"c old\np wcnf 2 2 9\r\n9 1 2 0 3 -1 0": true,
		"p wcnf 3 2 9\n9 1 2 0\n3 -1 0\n":       false,
		"h 1 2 0\n4 -1 0\n":                     false,
		"h 1 2 0\n3 1 0\n":                      false,
		"h 1 0\n3 2 -1 0\n":                     false,
		"9 1 2 0\n3 -1 0\n":                     false,
	} {
		if got := Fingerprint(parse(text)) == base; got != same {
			t.Errorf("%q: same fingerprint is %v", text, got)
		}
	}
}

func TestSavesOnlyWhatIsSoundAndBetter(t *testing.T) {
	path := fileWith(t, "")
	first, _ := open(t, path)
	second, _ := open(t, path)
	proved := cheapest
	proved.Optimal = true
	for i, step := range []struct {
		by          *File
		offer, want Solution
		fails       bool
	}{
		{first, middling, middling, false},
		{second, poor, middling, false},
		{first, Solution{Model: poor.Model, Cost: 1}, middling, true},
		{second, cheapest, cheapest, false},
		{first, proved, proved, false},
		{second, cheapest, proved, false},
	} {
		if err := step.by.save(step.offer); (err != nil) != step.fails {
			t.Errorf("step %d: %v", i, err)
		}
		wantSaved(t, path, step.want)
	}
}

func TestSparesAFileThatAppearsLater(t *testing.T) {
	path := fileWith(t, "")
	mine, _, _ := Open(path, parse("1 1 0"))
	other, _ := open(t, path)
	if err := other.save(middling); err != nil {
		t.Fatal(err)
	}
	if err := mine.save(Solution{Model: wcnf.Assignment{true}}); err == nil {
		t.Error("saving over another instance's checkpoint succeeded")
	}
	wantSaved(t, path, middling)
}

func TestRemovesOnlyItsDrafts(t *testing.T) {
	path := fileWith(t, fixture)
	for suffix, stays := range map[string]bool{".draft-0123abcd": false, ".draft-notes": true, "2.draft-0123abcd": true} {
		must(os.Create(path + suffix)).Close()
		open(t, path)
		if _, err := os.Stat(path + suffix); (err == nil) != stays {
			t.Errorf("%s: %v", suffix, err)
		}
	}
}

func TestKeepsLinksAndPermissions(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs Unix permissions")
	}
	path, link := fileWith(t, fixture), filepath.Join(t.TempDir(), "link")
	if err := os.Symlink(must(filepath.Rel(filepath.Dir(link), path)), link); err != nil {
		t.Fatal(err)
	}
	c, _ := open(t, link)
	if err := c.save(cheapest); err != nil {
		t.Fatal(err)
	}
	wantSaved(t, path, cheapest)
	if mode := must(os.Stat(path)).Mode(); mode != 0o600 {
		t.Errorf("the mode became %v", mode)
	}
}

func TestSaverSavesAtOnceAndAtTheEnd(t *testing.T) {
	path := fileWith(t, "")
	c, _ := open(t, path)
	k := c.StartSaver(time.Hour, func(message string) { t.Error(message) })
	k.Improved(poor.source)
	await(t, path, poor)
	k.Improved(middling.source)
	k.Finish(cheapest)()
	wantSaved(t, path, cheapest)
}

func TestSaverOutlastsAFullDisk(t *testing.T) {
	const failures = 3
	path := fileWith(t, fixture)
	c, _ := open(t, path)
	var attempts, warnings atomic.Int32
	c.write = func(w io.Writer, instance string, s Solution) error {
		if attempts.Add(1) > failures {
			return c.encode(w, instance, s)
		}
		io.WriteString(w, versionLine)
		if contents(path) != fixture {
			t.Error("a half-written checkpoint is visible")
		}
		return &fs.PathError{Op: "write", Path: "draft", Err: syscall.ENOSPC}
	}
	k := c.StartSaver(time.Millisecond, func(message string) {
		if warnings.Add(1) > 1 || !strings.Contains(message, path+": "+syscall.ENOSPC.Error()) {
			t.Errorf("warning %d: %s", warnings.Load(), message)
		}
	})
	k.Improved(cheapest.source)
	await(t, path, cheapest)
	k.Finish(Solution{})()
	wantSaved(t, path, cheapest)
	if warnings.Load() == 0 {
		t.Error("there was no warning")
	}
}

func TestOpensAsEditorsSaveIt(t *testing.T) {
	_, want := open(t, fileWith(t, fixture))
	for _, text := range []string{
		"\ufeff" + fixture,
		strings.ReplaceAll(fixture, "\n", "\r"),
		"\n" + strings.ReplaceAll(fixture, "\n", " \r\n\r\n  "),
		strings.ReplaceAll(fixture, " ", "\t"),
		"\xff\xfe" + strings.Join(strings.Split(fixture, ""), "\x00") + "\x00",
	} {
		wantSaved(t, fileWith(t, text), *want)
	}
}
