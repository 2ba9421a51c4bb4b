package results

import (
	"regexp"
	"strings"
	"testing"
)

func TestDistanceFromTheOracleIsGivenOnlyWithOne(t *testing.T) {
	for policy, want := range map[string]bool{"oracle": true, "consolidate": false} {
		s := Summary{Variants: []VariantSummary{{Name: "mine", Policy: "custom", EnergyJ: 250}, {Name: "best", Policy: policy, EnergyJ: 200}}}
		s = s.derived(make([]EnergyParts, 2))
		var table strings.Builder
		if err := PrintSummary(&table, s, t.TempDir()); err != nil {
			t.Fatal(err)
		}
		encoded, err := s.encode()
		if err != nil {
			t.Fatal(err)
		}
		inTable := regexp.MustCompile(`Above oracle.*\nmine .* 25\.0% .*\nbest .* bound `).MatchString(table.String())
		if inTable != want || strings.Contains(string(encoded), `"above_oracle": 0.25,`) != want {
			t.Errorf("with %s:\n%s\n%s", policy, &table, encoded)
		}
	}
}
