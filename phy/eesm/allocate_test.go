package eesm_test

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"testing"

	"example.org/vransim.git/phy/eesm"
	"example.org/vransim.git/phy/internal/isa/isatest"
)

func TestOtherInstructionSets(t *testing.T) { isatest.Repeat(t) }

func readVectors(t testing.TB, name string, into any) {
	t.Helper()
	data, err := os.ReadFile("testdata/" + name)
	if err == nil {
		err = json.Unmarshal(data, into)
	}
	if err != nil {
		t.Fatal(err)
	}
}

func TestEffectiveSNRKnownAnswers(t *testing.T) {
	var cases []struct {
		Beta        float64
		SINRdB      []float64 `json:"sinr_db"`
		EffectiveDB float64   `json:"effective_db"`
	}
	readVectors(t, "eesm.json", &cases)
	for i, c := range cases {
		for k, dB := range c.SINRdB {
			c.SINRdB[k] = math.Pow(10, dB/10)
		}
		if got := 10 * math.Log10(eesm.EffectiveSNRLin(c.SINRdB, c.Beta, 0)); math.Abs(got-c.EffectiveDB) > 1e-5 {
			t.Errorf("case %d: got %g dB, want %g", i, got, c.EffectiveDB)
		}
	}
}

type allocationCases struct {
	Cases []struct {
		Name        string
		Beta        float64
		ThresholdDB float64     `json:"threshold_db"`
		CPSamples   float64     `json:"cp_samples"`
		GainPerW    [][]float64 `json:"gain_per_w"`
		Feasible    bool
		TotalW      float64   `json:"total_w"`
		UniformW    float64   `json:"uniform_total_w"`
		PowerW      []float64 `json:"power_w"`
		Inactive    int
	}
}

func TestAllocationKnownAnswers(t *testing.T) {
	var file allocationCases
	readVectors(t, "allocation.json", &file)
	for _, c := range file.Cases {
		t.Run(c.Name, func(t *testing.T) {
			problem := eesm.Problem{GainPerW: c.GainPerW, Beta: c.Beta, ThresholdDB: c.ThresholdDB, CPSamples: c.CPSamples}
			got, err := eesm.Allocate(problem)
			if err != nil || got.Feasible != c.Feasible {
				t.Fatalf("feasible = %v, error %v", got.Feasible, err)
			}
			if !c.Feasible {
				return
			}
			if math.Abs(got.TotalW-c.TotalW) > 1e-5*c.TotalW || got.EffectiveSNRdB < c.ThresholdDB-1e-9 {
				t.Errorf("%g W at %g dB, want %g W at %g dB", got.TotalW, got.EffectiveSNRdB, c.TotalW, c.ThresholdDB)
			}
			dark := 0
			for k, w := range got.PowerW {
				if w == 0 {
					dark++
				}
				if c.PowerW != nil && math.Abs(w-c.PowerW[k]) > 1e-3*c.PowerW[k] {
					t.Errorf("subcarrier %d: %g W, want %g", k, w, c.PowerW[k])
				}
			}
			if dark != c.Inactive {
				t.Errorf("%d dark subcarriers, want %d", dark, c.Inactive)
			}
			problem.Strategy = eesm.Uniform
			if got, _ := eesm.Allocate(problem); math.Abs(got.TotalW-c.UniformW) > 1e-5*c.UniformW {
				t.Errorf("uniform: %g W, want %g", got.TotalW, c.UniformW)
			}
		})
	}
}

func TestAllocateRefusesNonsense(t *testing.T) {
	for _, p := range []eesm.Problem{
		{Beta: 1},
		{GainPerW: [][]float64{{}}, Beta: 1},
		{GainPerW: [][]float64{{1}}},
		{GainPerW: [][]float64{{1, 2}, {1}}, Beta: 1},
		{GainPerW: [][]float64{{-1}}, Beta: 1},
		{GainPerW: [][]float64{{math.NaN()}}, Beta: 1},
		{GainPerW: [][]float64{{1}}, Beta: 1, ThresholdDB: math.NaN()},
	} {
		if _, err := eesm.Allocate(p); err == nil {
			t.Errorf("%+v was accepted", p)
		}
	}
}

func ExampleAllocate() {
	allocation, _ := eesm.Allocate(eesm.Problem{GainPerW: [][]float64{{400, 100, 0.1}}, Beta: 15, ThresholdDB: 10})
	fmt.Printf("%.3f W, %.1f dB\n", allocation.PowerW, allocation.EffectiveSNRdB)
	// Output: [0.083 0.126 0.000] W, 10.0 dB
}

// With every stream live, P = (β/g) ln(g Σ(1/g) / (N c)), where c = exp(−γ/β).
func TestPerStreamMatchesItsClosedForm(t *testing.T) {
	gains, inverses := [][]float64{{8, 5}, {2, 1}}, 1./8+1./5+1./2+1
	got, _ := eesm.Allocate(eesm.Problem{GainPerW: gains, Beta: 2, ThresholdDB: 10, Strategy: eesm.PerStream})
	for i, w := range got.PowerW {
		g := gains[i/2][i%2]
		if want := 2 / g * math.Log(g*inverses/(4*math.Exp(-5))); math.Abs(w/want-1) > 1e-5 {
			t.Errorf("element %d: %g W, want %g", i, w, want)
		}
	}
}

// One op is a whole call of Allocate on 3276 subcarriers, with its check in float64.
func BenchmarkAllocate(b *testing.B) {
	var file allocationCases
	readVectors(b, "allocation.json", &file)
	for _, c := range file.Cases {
		if len(c.GainPerW[0]) == 3276 {
			b.Run(c.Name, func(b *testing.B) {
				for b.Loop() {
					if _, err := eesm.Allocate(eesm.Problem{GainPerW: c.GainPerW, Beta: c.Beta, ThresholdDB: c.ThresholdDB, CPSamples: c.CPSamples}); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
