// Package isatest repeats tests on every instruction set.
package isatest

import (
	"os"
	"os/exec"
	"testing"

	"example.org/vransim.git/phy/internal/isa"
)

// Repeat runs the package's tests again in a process for each other instruction set that this machine has.
// It does nothing if VRANSIM_SIMD already names one.
func Repeat(t *testing.T) {
	if os.Getenv("VRANSIM_SIMD") != "" {
		t.Skip("VRANSIM_SIMD fixes the instruction set")
	}
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	for _, set := range isa.Available() {
		if set == isa.Active() {
			continue
		}
		t.Run(set.String(), func(t *testing.T) {
			command := exec.CommandContext(t.Context(), self)
			command.Env = append(os.Environ(), "VRANSIM_SIMD="+set.String())
			if output, err := command.CombinedOutput(); err != nil {
				t.Errorf("%v\n%s", err, output)
			}
		})
	}
}
