package configs

import (
	"fmt"
	"math/rand/v2"
	"os"
	"runtime"
	"strings"
	"testing"

	"github.com/BurntSushi/toml"
)

// refuses checks the error, and that it did not take much memory to find.
func refuses(t *testing.T, want, name string, settings ...string) {
	t.Helper()
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	_, err := Load(name, settings...)
	runtime.ReadMemStats(&after)
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got  %.200v\nwant %s", err, want)
	}
	if megabytes := (after.TotalAlloc - before.TotalAlloc) >> 20; megabytes > 50 {
		t.Errorf("%s: allocated %d MB", want, megabytes)
	}
}

func TestFilesBeyondTheLimitsAreRefused(t *testing.T) {
	r := strings.Repeat
	for want, text := range map[string]string{
		"x.toml:1:13: brackets are nested more than 8 deep": "a = " + r("[", 24_000) + r("]", 24_000),
		"x.toml:1:29: brackets are nested more than 8 deep": "a = " + r("{a=", 12_000) + "1" + r("}", 12_000),
		"x.toml:9:1: brackets are nested more than 8 deep":  "a = " + r("[ # ]\n", 8_000),
		"x.toml:1:45: brackets are nested more than 8 deep": "a = " + r("[']',", 8_000),
		"x.toml:1:1: the key has more than 8 parts":         r("a.", 24_000) + "a = 1",
		"x.toml:2:2: the key has more than 8 parts":         "b = [1]\n[" + r("'a' . ", 8_000) + "a]",
		"x.toml:1:3: the key has more than 8 parts":         "[[" + r("a.", 24_000) + "a]]",
		"x.toml:1:6: the key has more than 8 parts":         "a = {" + r("a.", 24_000) + "a = 1}",
		"x.toml:1:2: the key is longer than 256 bytes":      "[" + r("a", 30_000) + "]\nb = 1",
		"x.toml:1:1: a: unknown key":                        "a = '''" + r("=\n", 4_000) + "'''", // placing it once took a parse per line
	} {
		inDirectory(t, map[string]string{"x.toml": text})
		refuses(t, want, "x.toml")
	}
	if _, err := os.Stat("/dev/zero"); err == nil {
		inDirectory(t, map[string]string{"x.toml": "extends = '/dev/zero'"})
		refuses(t, "/dev/zero is larger than 64 KiB", "/dev/zero")
		refuses(t, "x.toml:1:1: extends: /dev/zero is larger than 64 KiB", "x.toml")
	}
}

func TestSettingsBeyondTheLimitsAreRefused(t *testing.T) {
	r := strings.Repeat
	refuses(t, "brackets are nested more than 8 deep", "lns", "stages="+r("[", 24_000))
	refuses(t, "brackets are nested more than 8 deep", "lns", "boost="+r("{a=", 12_000))
	refuses(t, "the key has more than 8 parts", "lns", r("a.", 24_000)+"a=1")
	refuses(t, "expected true or false", "lns", "preprocess=true\na="+r("{a=", 12_000))
	const text = "a.b.c.d.e.f.g.h.i.j=[[[[[[[[[["
	if got := mustLoad(t, "lns", "description="+text).Description; got != text {
		t.Errorf("plain text became %q", got)
	}
}

func TestALongChainOfExtendsIsRefusedAsSuch(t *testing.T) {
	files := map[string]string{"0.toml": ""}
	for i := range maxExtends + 1 {
		files[fmt.Sprint(i+1, ".toml")] = fmt.Sprintf("extends = '%d.toml'", i)
	}
	inDirectory(t, files)
	mustLoad(t, "32.toml")
	refuses(t, "33.toml extends a chain of more than 32 files", "33.toml")
}

// The TOML library says which of the random strings are well formed.
func TestStringsAndCommentsNeitherHideNorAddNesting(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	pieces := []string{`"`, `'`, `\`, `\\`, `\"`, "[[[[[[[[[", "]", "}", "#", "\n", "=", "a.a.a.a.a.a.a.a.a"}
	tried := 0
	for range 5000 {
		quote, body := []string{`"`, `'`, `"""`, `'''`}[rng.IntN(4)], ""
		for range rng.IntN(6) {
			body += pieces[rng.IntN(len(pieces))]
		}
		depth := maxNesting + rng.IntN(2)
		text := "a = [" + quote + body + quote + ", # \"[{\n" + strings.Repeat("[", depth-1) + strings.Repeat("]", depth)
		var tree struct{ A []any }
		if _, err := toml.Decode(text, &tree); err != nil || len(tree.A) != 2 {
			continue
		}
		tried++
		if _, err := checkLimits(text); (err != nil) != (depth > maxNesting) {
			t.Fatalf("%v for\n%s", err, text)
		}
	}
	if tried < 1000 {
		t.Errorf("only %d texts were TOML", tried)
	}
}
