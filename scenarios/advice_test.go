package scenarios_test

import (
	"strings"
	"testing"

	"example.org/vransim.git/scenarios"
	"example.org/vransim.git/scheduler"
)

func TestAShortfallIsBlamedOnThePolicyThatCausesIt(t *testing.T) {
	scenario, err := scenarios.Load("paper", scenarios.LoadOptions{Set: []string{"output.report=false", "run.slots_per_period=1"}})
	if err != nil {
		t.Fatal(err)
	}
	wakesNobody := func() scheduler.Policy { return scheduler.PolicyFunc(func(*scheduler.Cell) error { return nil }) }
	summary, err := scenario.Run(t.Context(), t.TempDir(), scenarios.RunOptions{
		Policies: map[string]func() scheduler.Policy{"traffic-aware": wakesNobody},
	})
	if err != nil {
		t.Fatal(err)
	}
	const want = `variant "traffic-aware"; its control is the cause, since variant "always-on-3" differs in nothing else and served 100%`
	if len(summary.Warnings) != 1 || !strings.Contains(summary.Warnings[0], want) {
		t.Errorf("the warnings are %q, want one with %q", summary.Warnings, want)
	}
}
