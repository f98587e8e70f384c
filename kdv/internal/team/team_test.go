package team

import (
	"testing"
	"time"
)

func TestEachTaskIsDoneOnceARound(t *testing.T) {
	for _, workers := range []int{1, 2, 5} {
		done := make([]int, 7)
		team := New(workers, len(done), func(_, task int) { done[task]++ })
		for round := 1; round <= 3000; round++ {
			if team.Run(); round%500 == 0 {
				time.Sleep(2 * helperPatience) // the helpers fall asleep
			}
			for task, n := range done {
				if n != round {
					t.Fatalf("%d workers: task %d was done %d times in %d rounds", workers, task, n, round)
				}
			}
		}
		team.Close()
	}
}
