package search

import (
	"testing"
	"time"
)

func TestAFirstPassThatIsAbandonedIsNotPlannedAgain(t *testing.T) {
	thresholds := Thresholds{Small: 10, Growth: 4, Leap: 4, Hope: 2}
	pass := thresholds.Next(1000, 9000, time.Hour, time.Hour)
	for pass.Threshold > 1001 {
		thresholds.Abandoned(pass.Threshold, pass.NodeLimit)
		next := thresholds.Next(1000, 9000, time.Hour, time.Hour)
		if next.Threshold >= pass.Threshold {
			t.Fatalf("%d follows %d", next.Threshold, pass.Threshold)
		}
		pass = next
	}
}

func TestAPassIsNotPlannedAgainWhenTheBoundIsAhead(t *testing.T) {
	thresholds := Thresholds{Small: 10, Growth: 4, Leap: 4, Hope: 2}
	thresholds.Finished(100, 10)
	thresholds.Finished(200, 40)
	for pass := (Pass{Threshold: 9000}); pass.Threshold > 1001; thresholds.Abandoned(pass.Threshold, pass.NodeLimit) {
		next := thresholds.Next(1000, 9000, time.Hour, time.Hour)
		if next.Threshold >= pass.Threshold {
			t.Fatalf("%d follows %d", next.Threshold, pass.Threshold)
		}
		pass = next
	}
}
