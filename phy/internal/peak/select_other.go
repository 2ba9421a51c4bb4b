//go:build noasm || !amd64

package peak

import "example.org/vransim.git/phy/internal/isa"

func loopOf(isa.Set, Mix) func(rounds int) { return nil }
