// Package team shares rounds of a few microseconds' work among threads.
//
// A round is too short to wake a thread for, so helpers spin between rounds. Each worker has the same
// tasks in every round, because moving a task's data to another core can cost more than the task.
// The leader takes over a share that nobody has begun, so an absent helper costs little.
package team

import (
	"runtime"
	"sync"
	"sync/atomic"
	"time"

	"example.com/kdvlab/kdv/internal/kernel"
)

const (
	patience      = 300 * time.Microsecond // how long a thread spins before it sleeps
	grace         = 2 * time.Microsecond   // how long the leader waits before it looks whether a share is begun
	spinsPerClock = 512
	handsBits     = 16
)

// running counts the teams of this process, which share its cores.
var running atomic.Int64

// counter has a cache line to itself.
type counter struct {
	_ [128]byte
	atomic.Int64
	_ [120]byte
}

// Work is what a round does for each task.
type Work func(worker, task int)

// A Team does the same number of tasks in every round.
type Team struct {
	tasks   int
	helpers []*helper
	exited  sync.WaitGroup
	closed  atomic.Bool

	current *notice
	_       [128]byte
	pacer   pacer
}

// A notice announces a round. Its size aligns it, so that one transfer between cores delivers it whole.
type notice struct {
	atomic.Int64 // a round
	work         Work
	_            [112]byte
}

// A round is a serial number and a count of workers, in one word so that a helper reads them together.
type round int64

func (r round) number() int64 { return int64(r) >> handsBits }
func (r round) hands() int    { return int(r) & (1<<handsBits - 1) }

type helper struct {
	asleep      atomic.Bool
	wake        chan struct{}
	taken, done counter // the last round for which its share was
}

// New starts a team of at most the given number of workers, counting the caller, who is worker 0.
func New(workers, tasks int) *Team {
	t := &Team{current: new(notice), tasks: tasks, pacer: newPacer()}
	running.Add(1)
	for worker := 1; worker < workers; worker++ {
		h := &helper{wake: make(chan struct{}, 1)}
		t.helpers = append(t.helpers, h)
		t.exited.Go(func() { t.help(worker, h) })
	}
	t.current.Store(1)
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
func (t *Team) Run(work Work) {
	if t.tasks == 1 {
		work(0, 0)
		return
	}
	r := t.next()
	helpers := t.helpers[:r.hands()-1]
	t.current.work = work
	t.current.Store(int64(r))
	for _, h := range helpers {
		if h.asleep.Load() && h.asleep.CompareAndSwap(true, false) {
			h.wake <- struct{}{}
		}
	}
	t.do(0, 0, r)
	for i, h := range helpers {
		done := func() bool { return h.done.Load() == r.number() }
		if !spinUntil(done, grace) {
			t.take(0, i+1, h, r)
		}
		for !spinUntil(done, patience) {
			time.Sleep(20 * time.Microsecond) // the helper may need this core
		}
	}
}

func (t *Team) next() round {
	last := round(t.current.Load())
	hands := last.hands()
	if len(t.helpers) > 0 && t.pacer.due() {
		hands = 1
		if t.pacer.share(time.Now()) {
			hands = max(1, min(len(t.helpers)+1, runtime.GOMAXPROCS(0)/int(running.Load())))
		}
	}
	return round((last.number()+1)<<handsBits) + round(hands)
}

// take has a worker do a helper's share, unless someone has begun it.
func (t *Team) take(worker, share int, h *helper, r round) {
	if before := h.taken.Load(); before < r.number() && h.taken.CompareAndSwap(before, r.number()) {
		t.do(worker, share, r)
		h.done.Store(r.number())
	}
}

// do runs a share's tasks. They alternate in direction, so that a round starts where the cache is warm.
func (t *Team) do(worker, share int, r round) {
	from, to := share*t.tasks/r.hands(), (share+1)*t.tasks/r.hands()
	for i := range to - from {
		if r.number()%2 == 0 {
			t.current.work(worker, to-1-i)
		} else {
			t.current.work(worker, from+i)
		}
	}
}

func (t *Team) help(worker int, h *helper) {
	defer kernel.FlushSubnormals().Restore()
	var seen round
	begun := func() bool { return round(t.current.Load()) != seen }
	for !t.closed.Load() {
		if spinUntil(begun, patience) {
			if seen = round(t.current.Load()); worker < seen.hands() {
				t.take(worker, worker, h, seen)
				continue
			}
		}
		h.asleep.Store(true)
		<-h.wake
	}
}

// spinUntil tells whether a condition came true in time.
func spinUntil(condition func() bool, limit time.Duration) bool {
	var since time.Time
	for spins := 1; !condition(); spins++ {
		switch {
		case spins == spinsPerClock:
			since = time.Now()
		case spins%spinsPerClock == 0 && time.Since(since) > limit:
			return false
		}
	}
	return true
}
