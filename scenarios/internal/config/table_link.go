package config

// Link is the [link] table.
type Link struct {
	Calibration  Path    `key:"calibration" default:"default" choices:"default paper" doc:"The threshold and β of each MCS: built in, or a file that vransim calibrate wrote."`
	MCS          []int   `key:"mcs" default:"[]" range:"[0, 31]" doc:"The MCS of the calibration to choose among; all if empty."`
	MaxRank      int     `key:"max_rank" default:"4" range:"[1, 4]" doc:"Most streams to one UE; the antennas may allow fewer."`
	Share        string  `key:"share" default:"fit" choices:"fit full" doc:"Send a UE the share of the band that it needs, or a full block in every slot."`
	Objective    string  `key:"objective" default:"min_power" choices:"min_power tbs_per_joule" doc:"Of the choices that meet the demand, take the least power or the most bits sent per joule."`
	PAAccounting string  `key:"pa_accounting" default:"radiated" choices:"radiated per_ru" doc:"Charge each serving RU what it radiates, or the whole transmit power."`
	OnOutage     string  `key:"on_outage" default:"best_effort" choices:"best_effort drop" doc:"If no choice meets the demand, send the fastest feasible one, or nothing."`
	TBS          string  `key:"tbs" default:"3gpp" choices:"3gpp unquantized" doc:"Transport block size by TS 38.214, or the information bits rounded down."`
	Power        string  `key:"power" default:"optimal" choices:"optimal uniform per_stream" doc:"Allocate the least total power over the subcarriers, the same to each, or the least over subcarriers and streams."`
	BackoffDB    float64 `key:"backoff_db" default:"0" range:"[0, 20]" doc:"Aim this far above each threshold, to survive errors in the channel estimate."`
}
