//go:build noasm || !amd64

package modem

import "example.org/vransim.git/phy/internal/isa"

func (m *Modem) kernelsFor(isa.Set) kernels { return m.plainKernels() }
