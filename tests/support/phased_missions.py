"""Small random phased missions, and their outcome from the joint state of every single copy."""

import itertools

import numpy as np
from scipy.linalg import expm

from sparewise.models.missions import Duty, PhasedSystem


def random_mission(seed):
    random = np.random.default_rng(seed)
    hours = random.uniform(0, 30, random.integers(1, 5)).tolist()
    systems = []
    for installed in random.permutation([3, 2, 1, 1, 2])[: random.integers(1, 4)].tolist():
        duties = [
            Duty(
                needed=int(random.integers(0, installed + 1)),
                rate_per_hour=random.choice([0, 1, 1, 1]) * random.uniform(0, 0.04),
                is_standby=random.random() < 0.4,
            )
            for _ in hours
        ]
        systems.append(PhasedSystem(installed, tuple(duties)))
    return hours, systems


def enumerate_mission(hours, systems):
    """The reliability, and the chance that each system (rows) ends the mission in each phase."""
    copies = [list(itertools.product((1, 0), repeat=system.installed)) for system in systems]
    states = list(itertools.product(*copies))
    place = {state: index for index, state in enumerate(states)}
    chances = np.eye(len(states))[0]
    losses = np.zeros((len(systems), len(hours)))
    for phase, length in enumerate(hours):
        duties = [system.duties[phase] for system in systems]
        # After the states comes one more for each system: the mission lost through it.
        rates = np.zeros((len(states) + len(systems),) * 2)
        for index, state in enumerate(states):
            if short := [s for s, duty in enumerate(duties) if sum(state[s]) < duty.needed]:
                losses[short, phase] += chances[index] / len(short)
                chances[index] = 0
                continue
            for s, duty in enumerate(duties):
                working = np.flatnonzero(state[s])
                for copy in working[: max(duty.needed, 1)] if duty.is_standby else working:
                    left = (*state[s][:copy], 0, *state[s][copy + 1 :])
                    after = place[(*state[:s], left, *state[s + 1 :])]
                    after = after if sum(left) >= duty.needed else len(states) + s
                    rates[index, after] += duty.rate_per_hour
                    rates[index, index] -= duty.rate_per_hour
        ended = chances @ expm(rates * length)[: len(states)]
        chances = ended[: len(states)]
        losses[:, phase] += ended[len(states) :]
    return chances.sum(), losses
