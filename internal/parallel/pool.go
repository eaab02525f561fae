// Package parallel runs the parts of a short job on several cores.
package parallel

// Pool is a set of workers. A nil *Pool is one thread.
type Pool struct{ threads int }

// New starts a pool.
func New(threads int) *Pool { return &Pool{max(threads, 1)} }

// Threads returns the number of threads, the caller's included.
func (p *Pool) Threads() int {
	if p == nil {
		return 1
	}
	return p.threads
}

// Close ends the workers.
func (p *Pool) Close() {}
