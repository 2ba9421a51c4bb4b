package sim_test

import (
	"fmt"
	"log"
	"time"

	"example.org/vransim.git/sim"
)

// A controller acts every 15 minutes. The meter reads after it, though it was scheduled first.
func Example() {
	const control, measure sim.Phase = 0, 1
	kernel := sim.New()
	say := func(what string) sim.HandlerFunc {
		return func(now time.Duration) error {
			fmt.Println(now, what)
			return nil
		}
	}

	kernel.Schedule(15*time.Minute, measure, say("meter"))
	alarm := kernel.Schedule(20*time.Minute, control, say("alarm"))
	var controller sim.HandlerFunc
	controller = func(now time.Duration) error {
		kernel.Cancel(alarm)
		kernel.Schedule(now+15*time.Minute, control, controller)
		return say("controller")(now)
	}
	kernel.Schedule(0, control, controller)

	if err := kernel.RunUntil(30 * time.Minute); err != nil {
		log.Fatal(err)
	}
	fmt.Println(kernel.Now(), "pending:", kernel.Pending())
	// Output:
	// 0s controller
	// 15m0s controller
	// 15m0s meter
	// 30m0s pending: 1
}

// Person 12 gets the same draw in slot 3 whatever else has been drawn, and on every platform.
func ExampleStream() {
	fading := sim.NewStream(1, "fading")
	fmt.Printf("%.6f\n", fading.At(12).At(3).Uniform())
	fmt.Printf("%.6f\n", fading.At(99).At(3).Rand().Float64())
	fmt.Printf("%.6f\n", fading.At(12).At(3).Uniform())
	// Output:
	// 0.935506
	// 0.503103
	// 0.935506
}
