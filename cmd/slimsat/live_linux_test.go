package main

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"regexp"
	"strings"
	"syscall"
	"testing"

	"golang.org/x/sys/unix"

	"github.com/slimsat/slimsat/internal/testkit/terminal"
)

// openTerminal returns the two ends of a new pseudo-terminal.
func openTerminal(t *testing.T) (screen, device *os.File) {
	screen, err := os.OpenFile("/dev/ptmx", os.O_RDWR, 0)
	if err != nil {
		t.Skip(err)
	}
	t.Cleanup(func() { screen.Close() })
	unix.IoctlSetPointerInt(int(screen.Fd()), unix.TIOCSPTLCK, 0)
	number, _ := unix.IoctlGetUint32(int(screen.Fd()), unix.TIOCGPTN)
	if device, err = os.OpenFile(fmt.Sprint("/dev/pts/", number), os.O_RDWR|syscall.O_NOCTTY, 0); err != nil {
		t.Skip(err)
	}
	return screen, device
}

func TestLiveLineShowsAndLeavesNoTrace(t *testing.T) {
	in := endlessInstance(t, 500)
	screen, device := openTerminal(t)
	p := newProcess(t, in.path, "1h")
	p.Stdout, p.Stderr, p.Env = device, device, append(p.Env, "TERM=xterm")
	p.start()
	device.Close()

	var output strings.Builder
	parts := bufio.NewReader(io.TeeReader(screen, &output))
	line := regexp.MustCompile(`^cost \d+ \| bound \d+ \| gap [\d.]+% \| \w+ left \| by \w+`)
	for part, err := "", error(nil); !line.MatchString(part); part, err = parts.ReadString('\r') {
		if err != nil {
			t.Fatalf("no live line in %q", &output)
		}
	}
	p.Process.Signal(os.Interrupt)
	io.Copy(io.Discard, parts)
	in.check(t, ending{code: p.wait().code, stdout: terminal.Screen(output.String())}, 10)
}

func TestQuietHasNoLiveLine(t *testing.T) {
	in := endlessInstance(t, 500)
	screen, device := openTerminal(t)
	p := newProcess(t, in.path, "--quiet", briefly)
	p.Stderr, p.Env = device, append(p.Env, "TERM=xterm")
	in.check(t, p.start().wait(), 10)
	device.Close()
	if shown, _ := io.ReadAll(screen); len(shown) > 0 {
		t.Errorf("the terminal got %q", shown)
	}
}

// The reader of a pipe prints when it likes, so no live line may be in its way.
func TestCostsStayWholeThroughAPipe(t *testing.T) {
	in := endlessInstance(t, 60)
	screen, device := openTerminal(t)
	p := newProcess(t, in.path, "--max-work=50000000").inShell(`"$@" | tee /dev/null | cat`)
	p.Stdout, p.Stderr, p.Env = device, device, append(p.Env, "TERM=xterm")
	p.start()
	device.Close()
	shown, _ := io.ReadAll(screen)
	p.wait()
	if in.checkText(t, terminal.Screen(string(shown))); strings.Contains(string(shown), "| bound") {
		t.Errorf("the terminal got %q", shown)
	}
}

func TestLiveLineShowsBesideAFileOrPipedJSON(t *testing.T) {
	in := endlessInstance(t, 500)
	for _, script := range []string{`"$@" >/dev/null`, `"$@" --json | cat >/dev/null`} {
		screen, device := openTerminal(t)
		p := newProcess(t, in.path, briefly).inShell(script)
		p.Stderr, p.Env = device, append(p.Env, "TERM=xterm")
		p.start()
		device.Close()
		shown, _ := io.ReadAll(screen)
		if p.wait(); !strings.Contains(string(shown), "| bound") || terminal.Screen(string(shown)) != "" {
			t.Errorf("%s: the terminal got %q", script, shown)
		}
	}
}

func TestCtrlCOnAPipelineKeepsTheOutputFile(t *testing.T) {
	in, path := endlessInstance(t, 500), saveText(t, "")
	screen, device := openTerminal(t)
	p := newProcess(t, in.path, "--output", path).inShell(`trap : INT; "$@" | tee /dev/null`)
	p.Stdin, p.Stdout, p.Stderr = device, device, device
	p.SysProcAttr = &syscall.SysProcAttr{Setsid: true, Setctty: true}
	p.start()
	device.Close()
	lines := bufio.NewScanner(screen)
	for lines.Scan() && !strings.HasPrefix(lines.Text(), "o ") {
	}
	screen.WriteString("\x03")
	io.Copy(io.Discard, screen)
	p.wait()
	if code, _ := in.checkText(t, loadText(path)); code != 10 {
		t.Errorf("saved %q", loadText(path))
	}
}
