//go:build !race

package main

import (
	"compress/gzip"
	"fmt"
	"regexp"
	"strings"
	"testing"
)

func TestAnAnswerComesWithinTheCPULimit(t *testing.T) {
	in := endlessInstance(t, 500)
	for _, test := range []struct{ limit, threads string }{{"-t 1", "1"}, {"-t 1", "2"}, {"-S -t 1", "1"}} {
		p := newProcess(t, in.path, "--threads", test.threads).inShell("ulimit " + test.limit + `; exec "$@"`)
		in.check(t, p.start().wait(), 10)
	}
}

// A limit on CPU time is none on the wall clock.
func TestWaitingUsesNoCPUTime(t *testing.T) {
	in := newInstance(t, pickOne)
	in.check(t, newProcess(t, "-").inShell(`ulimit -t 1; (sleep 1.2; cat `+in.path+`) | "$@"`).start().wait(), 30)
}

// bulkyText takes 24 bytes a clause in memory, and is easy to solve.
func bulkyText(clauses int) string {
	return strings.Repeat("h 1 2 3 0\n", clauses) + "1 -1 0\n"
}

func TestAMemoryRlimitIsNoCrash(t *testing.T) {
	// The limits are above what the runtime takes at its start, even with cgo.
	const clauses = 20_000_000
	var packed strings.Builder
	writer := gzip.NewWriter(&packed)
	writer.Write([]byte(bulkyText(clauses / 100)))
	writer.Close()
	bulky, small := saveText(t, strings.Repeat(packed.String(), 100)), endlessInstance(t, 500)
	sparse := saveText(t, strings.Repeat("\n", 100_000_000)+"h 1 0\n") // the reader would make room for a clause a line
	for _, limit := range []string{"-v 1800000", "-d 250000"} {
		limited := func(args ...string) ending {
			return newProcess(t, args...).inShell("ulimit " + limit + `; exec "$@"`).start().wait()
		}
		small.check(t, limited(small.path, briefly), 10)
		advice := regexp.MustCompile(`^slimsat: the instance does not fit .* needs about \d+ MiB \(ulimit ` + limit[:2] + ` \d+\)\n$`)
		for _, args := range [][]string{{bulky}, {sparse, "--memory=1T"}, {saveText(t, "h 50000000 0\n"), "--json", "--literals"}} {
			if e := limited(args...); e.code != 1 || !advice.MatchString(e.stderr) {
				t.Errorf("ulimit %s, %v: got %v", limit, args, e)
			}
		}
	}
}

func TestTheAdvisedMemoryIsEnough(t *testing.T) {
	path := saveText(t, bulkyText(1_500_000))
	setting := regexp.MustCompile(`needs about \d+ MiB \((.*)\)`)
	for format, tooLow := range map[string]string{`exec "$@" %s`: "--memory 32M", `%s; exec "$@"`: "ulimit -d 200000"} {
		run := func(setting string) ending {
			return newProcess(t, path, anySolution).inShell(fmt.Sprintf(format, setting)).start().wait()
		}
		e := run(tooLow)
		advice := setting.FindStringSubmatch(e.stderr)
		if advice == nil {
			t.Fatalf("%s: got %v", tooLow, e)
		}
		if e := run(advice[1]); e.code != 10 && e.code != 30 {
			t.Errorf("%s: got %v", advice[1], e)
		}
	}
}
