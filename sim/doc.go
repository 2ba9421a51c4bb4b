// Package sim is a discrete-event kernel with named random streams.
//
// Time is a whole number of nanoseconds from the start of the simulation. Events run in the
// order of their time, then their [Phase], then of the calls that scheduled them, so a run can
// be repeated exactly. Random numbers come from a [Stream], whose values depend on its seed and
// name alone, not on what was drawn before.
package sim
