package slurm

import (
	"errors"
	"os"
	"strconv"
)

// TaskIndex returns the index of the array task that this process is part of.
func TaskIndex() (int, error) {
	index, err := strconv.Atoi(os.Getenv("SLURM_ARRAY_TASK_ID"))
	if err != nil || index < 0 {
		return 0, errors.New("this is no task of a job array: SLURM_ARRAY_TASK_ID holds no index")
	}
	return index, nil
}

// TaskMemory returns the bytes that this process's job has on its node, or 0 if Slurm does not say.
func TaskMemory() int64 {
	number := func(name string) int64 {
		n, _ := strconv.ParseUint(os.Getenv(name), 10, 32)
		return int64(n)
	}
	if perCPU := number("SLURM_MEM_PER_CPU"); perCPU > 0 {
		return perCPU * number("SLURM_CPUS_ON_NODE") << 20
	}
	return number("SLURM_MEM_PER_NODE") << 20
}
