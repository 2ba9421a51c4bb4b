package simulation

import (
	"example.org/vransim.git/phy/nr"
	"example.org/vransim.git/phy/power"
	"example.org/vransim.git/scenarios/internal/config"
)

func powerModel(settings *config.Settings, carrier nr.Carrier, maxLayers int) power.Model {
	ru, f := &settings.RU, &settings.Fronthaul
	layerBits := float64(carrier.PRBs*settings.Carrier.DataREsPerPRB*f.IQBits) * (1 + f.Overhead)
	return power.Parts{
		RUModel: power.PaperRU{OscillatorW: ru.OscillatorW, ChainW: ru.RFChainW, IdleW: ru.IdleW, AmplifierEfficiency: ru.PAEfficiency},
		Server:  power.Server{IdleW: settings.VDU.IdleW, DynamicW: settings.VDU.DynamicW, MaxLayers: maxLayers},
		Fronthaul: power.Fronthaul{
			ChassisW: f.SwitchW, PortW: f.PortW, PortBPS: f.LinkGbps * 1e9,
			LayerBPS: layerBits / carrier.Slot().Seconds(), LayerW: f.StreamPRBW * float64(carrier.PRBs),
		},
	}
}
