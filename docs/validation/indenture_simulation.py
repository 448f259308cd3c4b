"""Event simulations of assemblies and their parts, which share no code or formula with the models.

They move single units between shelves, positions and workshops.
"""

import heapq
import random
from collections import Counter, defaultdict, deque
from dataclasses import dataclass
from functools import partial
from itertools import count
from math import ceil

from resupply_simulation import BATCHES, Estimate


def simulate_deployment(
    inside, rates, tops, stock, *, sealed=(), sets=(), hold=False, runs=20_000, seed=0
):
    """The share of deployments, from time 0 to 1, in which every top keeps its required units.

    `inside` lists each assembly's parts, once for each unit, and `rates` are for one unit. `tops`
    has each item's installed and required units. One that cannot be repaired stops, parts and all.
    A part in `sets` has all the units in its top changed whenever one of them fails. With `hold`, a
    spare top goes in only when no redundant one is left.
    """
    rng = random.Random(seed)

    def paths(niin):
        yield (niin,)
        for part in inside.get(niin, ()):
            yield from ((*path, niin) for path in paths(part))

    places = [(path, unit) for top in tops for path in paths(top) for unit in range(tops[top][0])]
    lasted = 0
    for _ in range(runs):
        failures = []
        for path, unit in places:
            now = 0.0
            while rates[path[0]] and (now := now + rng.expovariate(rates[path[0]])) < 1:
                failures.append((now, path, unit))
        shelf, stopped = Counter(stock), defaultdict(set)
        for _, path, unit in sorted(failures):
            if unit not in stopped[path[-1]]:
                wanted = places.count((path, unit)) if path[0] in sets else 1
                installed, required = tops[path[-1]]
                is_held = hold and installed - len(stopped[path[-1]]) > required
                for niin, above in zip(path, (*path[1:], None), strict=True):
                    is_closed = niin in sealed or (is_held and not above)
                    while wanted and shelf[niin] and not is_closed:
                        shelf[niin], wanted = shelf[niin] - 1, wanted - 1
                    wanted = ceil(wanted / inside[above].count(niin)) if above else wanted
                if wanted:
                    stopped[path[-1]].add(unit)
        lasted += all(n - len(stopped[top]) >= k for top, (n, k) in tops.items())
    share = lasted / runs
    return Estimate(share, (share * (1 - share) / runs) ** 0.5)


@dataclass
class Item:
    """`parts` are (name, share of failures). Times are fixed, and stock is (depot, each base)."""

    stock: tuple[int, int]
    demands: float = 0.0
    parts: tuple = ()
    local: float = 0.0
    local_time: float = 0.0
    turnaround: float = 0.0
    scrap: float = 0.0
    lead_time: float = 0.0
    lot: int = 1


class _Network:
    def __init__(self, items, shipping, seed):
        self.items, self.shipping, self.rng = items, shipping, random.Random(seed)
        self.now, self.due, self._order = 0.0, [], count()
        self.taken, self.queues, self.unordered = Counter(), defaultdict(deque), Counter()

    def after(self, time, action):
        heapq.heappush(self.due, (self.now + time, next(self._order), action))

    def ask(self, site, name, then):
        """Site None is the depot. Demands are met in the order in which they came."""
        self.taken[site, name] += 1
        if self.taken[site, name] <= self.items[name].stock[site is not None]:
            then()
        else:
            self.queues[site, name].append(then)

    def receive(self, site, name, units=1):
        for _ in range(units):
            self.taken[site, name] -= 1
            if self.queues[site, name]:
                self.queues[site, name].popleft()()

    def fail(self, site, name, then):
        """Ask for a good unit, and send the bad one to be repaired or scrapped."""
        item, fate = self.items[name], self.rng.random()
        self.ask(site, name, then)
        if site is not None and item.scrap <= fate < item.scrap + item.local:
            return self.repair(site, name, item.local_time)
        if site is not None:
            arrive = partial(self.receive, site, name)
            self.ask(None, name, partial(self.after, self.shipping, arrive))
        if fate >= item.scrap:
            return self.repair(None, name, item.turnaround)
        self.unordered[name] += 1
        if self.unordered[name] == item.lot:
            self.after(item.lead_time, partial(self.receive, None, name, self.unordered.pop(name)))
        return None

    def repair(self, site, name, time):
        start = partial(self.after, time, partial(self.receive, site, name))
        cause = self.rng.random()
        for part, share in self.items[name].parts:
            if (cause := cause - share) < 0:
                return self.fail(site, part, start)
        return start()


def simulate_indentures(items, bases, shipping, *, failures=60_000, seed=0):
    """The backorders that systems wait for at all bases, and the share of time a base has none."""
    network, waiting = _Network(items, shipping, seed), [0] * bases
    names, rates = list(items), [item.demands for item in items.values()]
    span = failures / (bases * sum(rates)) / BATCHES

    def met(base):
        waiting[base] -= 1

    def failure():
        base, (name,) = network.rng.randrange(bases), network.rng.choices(names, rates)
        waiting[base] += 1
        network.fail(base, name, partial(met, base))
        network.after(network.rng.expovariate(bases * sum(rates)), failure)

    failure()
    batches = []
    for _ in range(BATCHES + 1):
        end, backorders, up = network.now + span, 0.0, 0.0
        while network.now < end:
            share = (min(network.due[0][0], end) - network.now) / span
            backorders, up = (
                backorders + share * sum(waiting),
                up + share * waiting.count(0) / bases,
            )
            network.now = min(network.due[0][0], end)
            if network.now < end:
                heapq.heappop(network.due)[2]()
        batches.append((backorders, up))
    # The first batch starts with full shelves.
    return tuple(Estimate.of_batches(each) for each in zip(*batches[1:], strict=True))
