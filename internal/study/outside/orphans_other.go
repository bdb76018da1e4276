//go:build unix && !linux

package outside

import "time"

func adoptOrphans() {}

// reap ends what is left of the process group. Their processor time is not known here.
func (p *processTree) reap() time.Duration {
	p.kill()
	return 0
}
