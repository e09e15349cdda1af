package process

// janitor has nothing to do on Windows, where a job object ends the processes.
// A temporary file does remain if we are killed.
type janitor struct{}

func startJanitor(string) *janitor { return &janitor{} }

func (*janitor) watch(int) {}

func (*janitor) dismiss() {}
