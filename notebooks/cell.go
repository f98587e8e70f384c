package notebooks

import (
	"fmt"
	"os"
	"os/signal"
	"sync"
)

// Quick tells whether the notebook is being run with --quick.
func Quick() bool { return os.Getenv("KDVLAB_QUICK") == "1" }

// OrQuick returns full, or quick if the notebook is being run with --quick.
func OrQuick[T any](full, quick T) T {
	if Quick() {
		return quick
	}
	return full
}

// Must returns the result of a call. If the call gave an error, it ends the cell with that error instead.
func Must[T any](result T, err error) T {
	Check(err)
	return result
}

// Check ends the cell if there is an error.
func Check(err error) {
	if err != nil {
		fail(err.Error())
	}
}

// fail is a variable for the tests' sake.
var fail = func(message string) {
	fmt.Fprintln(os.Stderr, message)
	os.Exit(1)
}

// failOnInterrupt ends the cell at an interrupt, after a clean-up, until stop is called. A cell that
// caught the interrupt and returned would count as a success.
func failOnInterrupt(cleanUp func()) (stop func()) {
	interrupts := make(chan os.Signal, 1)
	signal.Notify(interrupts, os.Interrupt)
	var watching sync.WaitGroup
	watching.Go(func() {
		if _, interrupted := <-interrupts; interrupted {
			cleanUp()
			fail("interrupted; the runs that had finished are cached, and will not be computed again")
		}
	})
	return func() {
		signal.Stop(interrupts)
		close(interrupts)
		watching.Wait()
	}
}
