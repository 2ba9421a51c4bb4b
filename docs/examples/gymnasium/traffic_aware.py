"""The paper's policy in Python: python traffic_aware.py [SCENARIO]"""

import sys

import numpy as np
from vransim_env import MIMO, SIMO, SLEEP, Action, Message, Observation, VransimEnv


def decide(observation: Observation, sleep_below_bps: float) -> Action:
    """Each RU sleeps at or below one threshold of demand, and uses MIMO from another."""
    demand_bps = observation["demand_bps"]
    awake = (observation["must_stay_awake"] == 1) | (demand_bps > sleep_below_bps)
    busy = (demand_bps > 0) & (demand_bps >= observation["crossover_bps"])
    return np.where(awake, np.where(busy, MIMO, SIMO), SLEEP).astype(np.int64)


def play(env: VransimEnv, seed: int) -> Message:
    """Run one episode, and return the driven variant's totals."""
    observation, info = env.reset(seed=seed)
    over = False
    while not over:
        observation, _, _, over, info = env.step(decide(observation, env.hello["sleep_below_bps"]))
    totals: Message = info["result"]["variants"][env.hello["variant"]]
    return totals


def main(scenario: str = "paper") -> None:
    """Print the energy and the service of one episode."""
    env = VransimEnv(scenario)
    try:
        totals = play(env, seed=1)
    finally:
        env.close()
    print(f"{totals['energy_j'] / 3.6e6:.4g} kWh, {totals['delivered_bits'] / totals['demand_bits']:.1%} served")


if __name__ == "__main__":
    main(*sys.argv[1:])
