// Package scenarios loads scenarios and runs them. It reads and checks users' files, wires the
// actors to an event kernel, and hands their records to the package results.
//
// A scenario is a TOML file, or a built-in such as "paper"; docs/scenario.md lists its keys.
// An error that is the user's to fix has a method BadInput() bool, which errors.As finds.
package scenarios

import (
	"cmp"

	"example.org/vransim.git/scenarios/internal/config"
)

// Scenario is a checked scenario with all its variants. It does not change, so goroutines may share it.
type Scenario struct {
	config *config.Scenario
}

// LoadOptions change a scenario as it is loaded. A variant's own keys win over them.
type LoadOptions struct {
	// Set holds assignments such as "layout.isd_m=200". The value is TOML, or else a bare string.
	// A path is relative to the working directory.
	Set []string
	// Seed, if not nil, replaces run.seed.
	Seed *uint64
}

// Load reads a built-in scenario or a TOML file, with all that it extends. The empty name is "paper".
// The error lists all the mistakes, each with its place, cause and likely fix.
// Files that the scenario names must exist, but are not read yet.
func Load(nameOrPath string, options LoadOptions) (*Scenario, error) {
	var overrides []config.Override
	for _, assignment := range options.Set {
		overrides = append(overrides, config.Set(assignment))
	}
	if options.Seed != nil {
		overrides = append(overrides, config.Seed(*options.Seed))
	}
	loaded, err := config.Load(cmp.Or(nameOrPath, config.DefaultScenario), overrides...)
	if err != nil {
		return nil, err
	}
	return &Scenario{config: loaded}, nil
}

// Template returns the scenario as a TOML file to edit, with every key explained. It loads as it is.
func (s *Scenario) Template() string { return s.config.Template() }

// Builtins returns the names of the built-in scenarios.
func Builtins() []string { return config.Builtins() }

// JSONSchema returns a JSON Schema of scenario files, which gives editors completion and checking.
func JSONSchema() ([]byte, error) { return config.JSONSchema() }
