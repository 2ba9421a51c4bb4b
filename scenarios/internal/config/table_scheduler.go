package config

import "time"

// Scheduler is the [scheduler] table.
type Scheduler struct {
	Kind        string        `key:"kind" default:"energy" choices:"energy round_robin proportional_fair" doc:"Send at the least energy that meets the delay budget, or at once and as fast as can be: in turn, or by rate over recent rate."`
	DelayBudget time.Duration `key:"delay_budget" default:"10ms" range:"[1ms, 1h]" doc:"How long a packet may take. A UE with an older one is in outage."`
}

// HARQ is the [harq] table.
type HARQ struct {
	BLER             string       `key:"bler" default:"curve" choices:"curve step" doc:"Blocks fail by the calibrated curve of their size, or exactly when they are under the threshold."`
	MaxTransmissions int          `key:"max_transmissions" default:"4" range:"[1, 16]" doc:"A block that fails this often is dropped."`
	FeedbackSlots    int          `key:"feedback_slots" default:"4" range:"[0, 64]" doc:"Least slots from a block to its acknowledgement, which also waits for the uplink."`
	TargetBLER       NumberOrWord `key:"target_bler" default:"auto" range:"[0.00001, 0.5]" choices:"auto" doc:"Share of first transmissions that may fail; auto is the calibration's."`
	OuterLoopStepDB  float64      `key:"outer_loop_step_db" default:"0.25" range:"[0, 3]" doc:"How much higher a UE's link aims after a first transmission fails; 0 turns the outer loop off."`
}

// Fading is the [fading] table.
type Fading struct {
	MinSpeedKmh float64       `key:"min_speed_kmh" default:"3" range:"[0.1, 1000]" doc:"Doppler is that of the UE's speed, or of this if it is higher."`
	HoldErrorDB float64       `key:"hold_error_db" default:"-20" range:"[-100, -5]" doc:"A channel is kept for as many slots as leave its mean square error under this."`
	CSIAge      time.Duration `key:"csi_age" default:"0" range:"[0s, 1s]" doc:"How much older than the slot the vDU's knowledge of the channel is."`
}
