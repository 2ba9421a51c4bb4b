package report

import "testing"

func TestLevelsKeepThreeDigits(t *testing.T) {
	for level, want := range map[float64]int{0: 0, 0.2: 1, 1: 1, 7: 601, 999.4: 2700, 999.6: 2701, 1000: 2701, 1.234e9: 8124, 1e30: 15301} {
		if got := levelCode(level); got != want {
			t.Errorf("%g has the code %d; want %d", level, got, want)
		}
	}
}

func TestSparseSamplesVisitEveryHourOfTheDay(t *testing.T) {
	month := Run{PeriodS: 3600, DurationS: 720 * 3600}
	frames, hours := month.sampled(30), map[int]bool{}
	for frame := range frames.count {
		hours[int(frames.edgeS(frame)/3600)%24] = true
	}
	if frames.count > 30 || len(hours) != 24 {
		t.Errorf("%d frames show %d hours of the day; want at most 30, and 24", frames.count, len(hours))
	}
}

func TestAShortLastStepHasItsOwnLength(t *testing.T) {
	run := Run{StartS: 100, PeriodS: 10, DurationS: 45}
	bins := run.averaged(3)
	if step, first := bins.locate(140); step != 2 || !first {
		t.Errorf("the last period is in step %d, first: %t", step, first)
	}
	if rates := bins.rates(func(int) float64 { return 20 }); len(rates) != 3 || rates[0] != 1 || rates[2] != 4 {
		t.Errorf("got %v; want [1 1 4]", rates)
	}
}
