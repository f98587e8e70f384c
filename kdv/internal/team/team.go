// Package team shares rounds of a few microseconds' work among threads.
//
// A round is too short to wake a thread for, so helpers spin between rounds. That pays only while
// each has a core to itself. Whoever is free takes the next task, so an absent helper costs nothing;
// and if the leader finds itself waiting for a helper that lost its core, it works alone for a while.
package team

import (
	"runtime"
	"sync"
	"sync/atomic"
	"time"

	"example.com/kdvlab/kdv/internal/kernel"
)

const (
	helperPatience = 300 * time.Microsecond // how long a helper spins before it sleeps
	reviewPeriod   = 20 * time.Millisecond
	shortestRest   = 20 * time.Millisecond
	longestRest    = time.Second
	spinsPerClock  = 512
)

// running counts the teams of this process, which share its cores.
var running atomic.Int64

// counter has a cache line to itself.
type counter struct {
	atomic.Int64
	_ [120]byte
}

// A Team does the same number of tasks in every round.
type Team struct {
	work    func(worker, task int)
	round   counter
	done    counter
	claimed []counter // the last round in which each task was taken
	hands   atomic.Int64
	helpers []*helper
	exited  sync.WaitGroup
	closed  atomic.Bool

	reviewed, restUntil time.Time
	waited, rest        time.Duration
}

type helper struct {
	asleep atomic.Bool
	wake   chan struct{}
}

// New starts a team of at most the given number of workers, counting the caller, who is worker 0.
// A worker's tasks are consecutive, and alternate in direction so that a round starts where the cache is warm.
func New(workers, tasks int, work func(worker, task int)) *Team {
	t := &Team{claimed: make([]counter, tasks), reviewed: time.Now(), rest: shortestRest}
	t.work = work
	running.Add(1)
	for worker := 1; worker < workers; worker++ {
		h := &helper{wake: make(chan struct{}, 1)}
		t.helpers = append(t.helpers, h)
		t.exited.Go(func() { t.help(worker, h) })
	}
	t.hands.Store(t.fairShare())
	return t
}

// Close stops the helpers.
func (t *Team) Close() {
	t.closed.Store(true)
	for _, h := range t.helpers {
		close(h.wake)
	}
	t.exited.Wait()
	running.Add(-1)
}

// Run does every task once.
func (t *Team) Run() {
	round := t.round.Add(1)
	if len(t.helpers) == 0 {
		for i := range t.claimed {
			t.work(0, inTurn(round, 0, len(t.claimed), i))
		}
		return
	}
	for _, h := range t.helpers[:t.hands.Load()-1] {
		if h.asleep.Load() && h.asleep.CompareAndSwap(true, false) {
			h.wake <- struct{}{}
		}
	}
	t.take(0, round)
	t.await(round * int64(len(t.claimed)))
	if round%32 == 0 {
		t.review()
	}
}

func inTurn(round int64, from, to, i int) int {
	if round%2 == 0 {
		return to - 1 - i
	}
	return from + i
}

// take does a worker's own tasks, then any that nobody has begun.
func (t *Team) take(worker int, round int64) {
	tasks, hands := len(t.claimed), max(int(t.hands.Load()), worker+1)
	finished := int64(0)
	try := func(task int) {
		if c := &t.claimed[task]; c.Load() == round-1 && c.CompareAndSwap(round-1, round) {
			t.work(worker, task)
			finished++
		}
	}
	from, to := worker*tasks/hands, (worker+1)*tasks/hands
	for i := range to - from {
		try(inTurn(round, from, to, i))
	}
	for i := range tasks {
		try(inTurn(round+1, 0, tasks, i))
	}
	t.done.Add(finished)
}

func (t *Team) await(total int64) {
	var since time.Time
	for spins := 1; t.done.Load() < total; spins++ {
		switch {
		case spins == spinsPerClock:
			since = time.Now()
		case spins%spinsPerClock == 0 && time.Since(since) > helperPatience:
			time.Sleep(20 * time.Microsecond) // the helper may need this core
		}
	}
	if !since.IsZero() {
		t.waited += time.Since(since)
	}
}

// review decides how many hands work next, from how long the leader has had to wait.
func (t *Team) review() {
	now := time.Now()
	period := now.Sub(t.reviewed)
	if period < reviewPeriod {
		return
	}
	switch {
	case t.waited > period/3:
		t.restUntil, t.rest = now.Add(t.rest), min(2*t.rest, longestRest)
	case t.hands.Load() > 1:
		t.rest = max(t.rest*7/8, shortestRest)
	}
	t.reviewed, t.waited = now, 0
	if now.Before(t.restUntil) {
		t.hands.Store(1)
	} else {
		t.hands.Store(t.fairShare())
	}
}

func (t *Team) fairShare() int64 {
	return max(1, min(int64(len(t.helpers)+1), int64(runtime.GOMAXPROCS(0))/running.Load()))
}

func (t *Team) help(worker int, h *helper) {
	defer kernel.FlushSubnormals()()
	seen := int64(0)
	for !t.closed.Load() {
		if int64(worker) < t.hands.Load() && t.nextRound(seen) {
			seen = t.round.Load()
			t.take(worker, seen)
			continue
		}
		h.asleep.Store(true)
		<-h.wake
	}
}

// nextRound spins for a while, and tells whether a round after the given one has begun.
func (t *Team) nextRound(seen int64) bool {
	var since time.Time
	for spins := 1; t.round.Load() == seen; spins++ {
		switch {
		case spins == spinsPerClock:
			since = time.Now()
		case spins%spinsPerClock == 0 && time.Since(since) > helperPatience:
			return false
		}
	}
	return true
}
