//go:build noasm || !amd64

package modem

import "example.org/vransim.git/phy/internal/isa"

func (m *Modem) kernelFor(isa.Set) kernel { return m.softBitsGo }
