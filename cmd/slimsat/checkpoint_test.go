package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"testing"
	"time"
)

const anySolution = "--target=1000000000"

func TestCheckpointResumes(t *testing.T) {
	in, path := endlessInstance(t, 500), filepath.Join(t.TempDir(), "best")
	reached := in.check(t, runProcess(t, "", in.path, briefly, "--checkpoint", path), 10)
	if _, saved := in.checkText(t, loadText(path)); saved != reached {
		t.Fatalf("printed cost %d, but saved %d", reached, saved)
	}
	if e := runProcess(t, "", "verify", in.path, path); e.code != 0 {
		t.Errorf("verify gives %v", e)
	}

	e := runProcess(t, "c the same clauses\n"+in.text, "-", briefly, "--checkpoint", path)
	further := in.check(t, e, 10)
	if _, saved := in.checkText(t, loadText(path)); numbersIn(e.stdout, costLines)[0] != reached || saved != further {
		t.Errorf("had cost %d, then saved %d with %v", reached, saved, e)
	}
}

func TestCheckpointOfVersion1Resumes(t *testing.T) {
	const fixture = "../../internal/tool/checkpoint/testdata/v1"
	in := newInstance(t, loadText(fixture+".wcnf"))
	for _, status := range []string{"SATISFIABLE", "OPTIMUM FOUND"} { // the second is a lie
		path := saveText(t, strings.Replace(loadText(fixture+".checkpoint"), "SATISFIABLE", status, 1))
		e := runProcess(t, "", in.path, "--checkpoint", path)
		if in.check(t, e, 30) != 5 || !strings.Contains(e.stdout, "c resuming from the checkpoint, at cost 6\n") {
			t.Errorf("got %v", e)
		}
		if code, cost := in.checkText(t, loadText(path)); code != 30 || cost != 5 {
			t.Errorf("saved\n%s", loadText(path))
		}
	}
}

func TestCheckpointOrInitialWhicheverIsCheaper(t *testing.T) {
	const fixture = "../../internal/tool/checkpoint/testdata/v1"
	in := newInstance(t, loadText(fixture+".wcnf"))
	for initial, want := range map[string]uint64{"v 111000\n": 6, "v 000100\n": 6, "v 101100\n": 5} {
		e := runProcess(t, "", in.path, "--initial", saveText(t, initial), "--checkpoint", saveText(t, loadText(fixture+".checkpoint")))
		if in.check(t, e, 30); numbersIn(e.stdout, costLines)[0] != want {
			t.Errorf("%q: want a start at cost %d, got %v", initial, want, e)
		}
	}
}

func TestCheckpointRefusesOtherFiles(t *testing.T) {
	in, others := newInstance(t, pickOne), saveText(t, "")
	runProcess(t, pickOne+"1 1 0\n", "-", "--checkpoint", others)
	for path, want := range map[string]string{others: "belongs to another instance", in.path: "not a slimsat checkpoint"} {
		before := loadText(path)
		e := runProcess(t, "", in.path, "--checkpoint", path)
		if e.code != 1 || e.stdout != "" || !strings.Contains(e.stderr, want) || loadText(path) != before {
			t.Errorf("want %q and the file unchanged, got %v", want, e)
		}
	}
}

func TestCheckpointAndOutputFlagsWithSAT(t *testing.T) {
	in, path := saveText(t, "p cnf 2 2\n1 0\n-1 -2 0\n"), saveText(t, "")
	for _, test := range []struct {
		flags string
		code  int
		want  string
	}{
		{"--sat --literals", 10, "s SATISFIABLE\nv 1 -2 0\n"},
		{"--sat", 10, "c resuming from the checkpoint"},
		{"--sat --json", 10, `"status":"SATISFIABLE","cost":0,`},
		{"--sat --json --literals", 10, `"model":[1,-2]`},
		{"--quiet", 1, "belongs to another instance"},
	} {
		e := runProcess(t, "", append(strings.Fields(test.flags), "--checkpoint", path, in)...)
		if e.code != test.code || !strings.Contains(e.stdout+e.stderr, test.want) {
			t.Errorf("%s: want %q, got %v", test.flags, test.want, e)
		}
	}
	if e := runProcess(t, "", "--sat", "--quiet", "--initial", path, in); e.code != 10 || e.stdout != "s SATISFIABLE\nv 1 -2 0\n" {
		t.Errorf("got %v", e)
	}
}

func TestNoCheckpointWithoutASolution(t *testing.T) {
	folder := t.TempDir()
	instance{}.check(t, runProcess(t, "h 0\n", "-", "--checkpoint", filepath.Join(folder, "best")), 20)
	if files, _ := os.ReadDir(folder); len(files) > 0 {
		t.Errorf("the folder holds %v", files)
	}
}

func TestCheckpointOnAFullDisk(t *testing.T) {
	shell, err := exec.LookPath("sh")
	if err != nil || runtime.GOOS == "windows" {
		t.Skip("needs ulimit")
	}
	in, path := endlessInstance(t, 500), saveText(t, "")
	in.check(t, runProcess(t, "", in.path, anySolution, "--checkpoint", path), 10)
	before := loadText(path)

	p := newProcess(t, in.path, "--max-work=50000000", "--checkpoint", path)
	p.Path, p.Args = shell, append([]string{"sh", "-c", `ulimit -f 0; exec "$@"`, "sh"}, p.Args...)
	e := p.start().wait()
	if in.check(t, e, 10); !strings.Contains(e.stderr, "warning: cannot write the checkpoint "+path) {
		t.Errorf("got %v", e)
	}
	if files, _ := os.ReadDir(filepath.Dir(path)); len(files) != 1 || loadText(path) != before {
		t.Errorf("the folder holds %v, and the checkpoint\n%s", files, loadText(path))
	}
}

func TestCheckpointKeepsUpWithTheRun(t *testing.T) {
	in, path := endlessInstance(t, 2000), saveText(t, "")
	p := newProcess(t, in.path, "--checkpoint", path).start()
	defer p.wait()
	defer p.Process.Kill()
	p.await("o ")
	printed, _ := strconv.ParseUint(p.await("o "), 10, 64)
	for deadline := time.Now().Add(patience); time.Now().Before(deadline); time.Sleep(10 * time.Millisecond) {
		if text := loadText(path); text != "" {
			if _, saved := in.checkText(t, text); saved <= printed {
				return
			}
		}
	}
	t.Errorf("cost %d was never saved", printed)
}

// awaitSave returns as soon as a new checkpoint is being written, or has been.
func awaitSave(t *testing.T, path, before string) {
	for deadline := time.Now().Add(patience); time.Now().Before(deadline); time.Sleep(50 * time.Microsecond) {
		drafts, _ := filepath.Glob(path + ".draft-*")
		if len(drafts) > 0 && loadText(drafts[0]) != "" || loadText(path) != before {
			return
		}
	}
	t.Error("nothing was saved")
}

func TestCheckpointSurvivesAHundredKills(t *testing.T) {
	const chains, runs = 20, 6 // a chain of runs resumes one checkpoint; its first is killed in a save
	in, rng := endlessInstance(t, 1000), rand.New(rand.NewPCG(1, 1))
	poor := saveText(t, "")
	poorCost := in.check(t, runProcess(t, "", in.path, "--checkpoint", poor, anySolution), 10)
	saves, cut := 0, 0
	for chain := range chains {
		path, last := filepath.Join(t.TempDir(), "best"), uint64(math.MaxUint64)
		if chain%2 == 0 {
			path, last = saveText(t, loadText(poor)), poorCost
		}
		for run := range runs {
			before, args := loadText(path), []string{in.path, "--checkpoint", path, fmt.Sprint("--seed=", rng.Uint64())}
			if run > 0 { // the work limit brings the closing save into reach of the kill
				args = append(args, fmt.Sprint("--max-work=", 1+rng.IntN(5_000_000)))
			}
			p := newProcess(t, args...).start()
			if run > 0 {
				time.Sleep(time.Duration(rng.Int64N(int64(60 * time.Millisecond))))
			} else {
				p.await("c slimsat") // it has cleared the old drafts
				awaitSave(t, path, before)
			}
			p.Process.Kill()
			if e := p.wait(); e.stderr != "" {
				t.Fatalf("got %v", e)
			}

			if drafts, _ := filepath.Glob(path + ".draft-*"); len(drafts) > 0 {
				cut++
			}
			if _, err := os.Stat(path); err != nil && last == math.MaxUint64 {
				continue
			}
			if _, cost := in.checkText(t, loadText(path)); cost > last {
				t.Fatalf("the checkpoint went from cost %d to %d", last, cost)
			} else if cost < last {
				last, saves = cost, saves+1
			}
		}
		e := runProcess(t, "", in.path, "--checkpoint", path, anySolution)
		if files, _ := os.ReadDir(filepath.Dir(path)); in.check(t, e, 10) > last || len(files) != 1 {
			t.Fatalf("resuming from cost %d left %v and gave %v", last, files, e)
		}
	}
	t.Logf("of %d runs, %d saved a better solution and %d left a draft", chains*runs, saves, cut)
}
