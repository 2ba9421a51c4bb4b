package results

import (
	"slices"

	"example.org/vransim.git/results/internal/units"
)

// oracleIndex is that of the first variant under the policy "oracle", or -1.
func (s Summary) oracleIndex() int {
	return slices.IndexFunc(s.Variants, func(v VariantSummary) bool { return v.Policy == "oracle" })
}

func (s Summary) aboveOracle(v *VariantSummary) *float64 {
	oracle := s.oracleIndex()
	if oracle < 0 || s.Variants[oracle].EnergyJ == 0 {
		return nil
	}
	return new(v.EnergyJ/s.Variants[oracle].EnergyJ - 1)
}

func (o *overview) addAboveOracle(s Summary) {
	oracle := s.oracleIndex()
	if oracle < 0 {
		return
	}
	o.add(s, "Above oracle", func(v VariantSummary) string {
		if v.Name == s.Variants[oracle].Name {
			return "bound"
		}
		return optional(v.AboveOracle, units.Percent)
	})
}
