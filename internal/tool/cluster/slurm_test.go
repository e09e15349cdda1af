package cluster

import (
	"strings"
	"testing"
)

// stepOf reads an environment such as "PROCID=1 NODEID=0". A later setting replaces an earlier one.
func stepOf(settings string) (Step, error) {
	env := map[string]string{}
	for _, setting := range strings.Fields(settings) {
		name, value, _ := strings.Cut(setting, "=")
		env["SLURM_"+name] = value
	}
	return StepOf(func(name string) string { return env[name] })
}

const underSrun = "JOB_ID=7 STEP_ID=0 STEP_NUM_TASKS=7 PROCID=3 "

func TestATaskGetsItsShareOfTheNode(t *testing.T) {
	const nodes = underSrun + "STEP_TASKS_PER_NODE=2(x3),1 "
	for settings, want := range map[string]struct {
		cpus      int
		mebibytes int64
	}{
		underSrun: {0, 0},
		nodes + "NODEID=2 CPUS_ON_NODE=16 MEM_PER_NODE=1000":               {8, 500},
		nodes + "NODEID=3 CPUS_ON_NODE=16 MEM_PER_NODE=1000":               {16, 1000},
		nodes + "NODEID=0 CPUS_ON_NODE=16 CPUS_PER_TASK=3 MEM_PER_CPU=100": {3, 300},
		nodes + "NODEID=0 CPUS_ON_NODE=2 CPUS_PER_TASK=8 MEM_PER_NODE=0":   {1, 0},
		"JOB_ID=7 PROCID=0 NTASKS=8 CPUS_ON_NODE=16 MEM_PER_NODE=1000":     {0, 0}, // a batch script without srun
	} {
		if s, err := stepOf(settings); err != nil || s.CPUs != want.cpus || s.Memory != want.mebibytes<<20 || s.Launched != strings.Contains(settings, "STEP_ID") {
			t.Errorf("%s: got %+v, %v", settings, s, err)
		}
	}
}

func TestOnlyTheTasksOfOneStepShareAGroup(t *testing.T) {
	first, _ := stepOf(underSrun)
	seeds, groups := map[uint64]bool{first.Seed(5): true}, map[uint64]bool{first.ID.Group: true}
	const shell = underSrun + "STEP_NUM_TASKS=1 PROCID=0"
	for _, settings := range []string{underSrun + "PROCID=4", underSrun + "STEP_ID=1", underSrun + "JOB_ID=8", underSrun + "RESTART_COUNT=1", shell, shell, "", ""} {
		s, err := stepOf(settings)
		if err != nil || seeds[s.Seed(5)] || groups[s.ID.Group] != (s.ID.Rank == 4) {
			t.Errorf("%q: got %+v, %v", settings, s, err)
		}
		seeds[s.Seed(5)], groups[s.ID.Group] = true, true
	}
}

func TestAWrongVariableIsNamed(t *testing.T) {
	for _, setting := range []string{"PROCID=7", "PROCID=", "STEP_NUM_TASKS=0", "CPUS_PER_TASK=many", "MEM_PER_NODE=-1"} {
		name, _, _ := strings.Cut(setting, "=")
		if _, err := stepOf(underSrun + setting); err == nil || !strings.HasPrefix(err.Error(), "SLURM_"+name+" is") {
			t.Errorf("%s: got %v", setting, err)
		}
	}
}
