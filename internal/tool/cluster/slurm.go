package cluster

import (
	"fmt"
	"hash/fnv"
	"math/rand/v2"
	"strconv"
	"strings"
	"time"
)

// maxSize keeps a roster within maxHead.
const maxSize = 1 << 18

// Step is what srun tells a task. The variables are those of srun(1) and sbatch(1).
type Step struct {
	ID ID
	// Size is the number of tasks, which is 1 outside srun.
	Size int
	// Launched says that srun started the process. A batch script's own has a rank too, but no step.
	Launched bool
	// CPUs and Memory, in bytes, are the task's share of its node, or 0 if Slurm does not say.
	CPUs   int
	Memory int64
	// Neighbors is the number of tasks on the node, this one included.
	Neighbors int
}

// StepOf reads a process's environment.
func StepOf(getenv func(string) string) (Step, error) {
	// Later processes sort later, as far as the clocks agree, so that a newcomer takes no role from another.
	const randomBits = 20
	s := Step{ID: ID{Group: uint64(time.Now().UnixMilli())<<randomBits | rand.Uint64N(1<<randomBits)}, Size: 1, Neighbors: 1}
	if getenv("SLURM_STEP_ID") == "" || getenv("SLURM_STEP_NUM_TASKS") == "" {
		return s, nil
	}
	var err error
	number := func(name string, least, most int) int {
		text := getenv(name)
		n, fault := strconv.Atoi(text)
		if (text != "" || name == "SLURM_PROCID") && (fault != nil || n < least || n > most) && err == nil {
			err = fmt.Errorf("%s is %q; expected a whole number from %d to %d", name, text, least, most)
		}
		return n
	}
	const large = 1<<31 - 1
	s.Launched, s.Size = true, number("SLURM_STEP_NUM_TASKS", 1, maxSize)
	s.ID.Rank = number("SLURM_PROCID", 0, s.Size-1)
	if s.Size > 1 { // a single task may be a shell, which starts any number of processes
		hash := fnv.New64a()
		for _, name := range []string{"SLURM_CLUSTER_NAME", "SLURM_JOB_ID", "SLURM_RESTART_COUNT", "SLURM_STEP_ID"} {
			fmt.Fprintln(hash, getenv(name))
		}
		s.ID.Group = hash.Sum64()
	}
	s.Neighbors = tasksOnNode(getenv("SLURM_STEP_TASKS_PER_NODE"), number("SLURM_NODEID", 0, large))

	// A batch job's SLURM_CPUS_PER_TASK reaches a step that was given fewer.
	share, asked := number("SLURM_CPUS_ON_NODE", 1, large)/s.Neighbors, number("SLURM_CPUS_PER_TASK", 1, large)
	if s.CPUs = share; asked > 0 && (asked < share || share == 0) {
		s.CPUs = asked
	}
	const mebibyte = 1 << 20
	s.Memory = int64(number("SLURM_MEM_PER_NODE", 0, large)) * mebibyte / int64(s.Neighbors)
	if perCPU := int64(number("SLURM_MEM_PER_CPU", 0, large)); s.Memory == 0 {
		s.Memory = min(perCPU*int64(max(s.CPUs, 1)), large) * mebibyte
	}
	return s, err
}

// tasksOnNode reads a list such as "2(x3),1", which stands for 2, 2, 2, 1. It returns 1 if that does not tell.
func tasksOnNode(list string, node int) int {
	for entry := range strings.SplitSeq(list, ",") {
		tasks, nodes := 1, 1
		fmt.Sscanf(entry, "%d(x%d)", &tasks, &nodes) // most entries end after the first number
		if node -= nodes; node < 0 {
			return max(tasks, 1)
		}
	}
	return 1
}

// Seed returns a seed of the task's own.
func (s Step) Seed(base uint64) uint64 {
	const rankBits = 20
	return base + uint64(uint32(s.ID.Group^s.ID.Group>>32))<<rankBits + uint64(s.ID.Rank)
}
