"""What follows the job that first finds an assembly's shelf short, given the time of that job.

Before that time, what counts is the units that the assembly's members want of the shelf. After it,
what counts is the larger spares that they take, job by job. Given the time the members are
independent, so their two counts are convolved together.

Distributions here are by the count before, the count after, the row and the time.
"""

from dataclasses import dataclass

import numpy as np
from scipy import fft, special

from ..arrays import Floats, Ints
from .families import Chances, convolved
from .lost_assemblies import Clocks
from .member_jobs import MemberJobs, in_batches
from .part_jobs import JobTables, PartJobs
from .pools import distinct_rows, rows_by_kind


@dataclass(frozen=True, eq=False)
class FirstShortage:
    """The tables count what jobs take `before` and `after` the shortage. For each pool that is an
    assembly, the family then slows from `running` units to `required`."""

    jobs: MemberJobs
    before: JobTables
    after: JobTables
    running: Ints
    required: Ints

    def at_most(self, pool: Ints, stock: Ints, widths: Ints) -> list[Chances]:
        """For each assembly (the first column) with its parts, P(0 < larger spares taken <= x)."""
        assembly = pool[:, 0]
        running, required = self.running[assembly], self.required[assembly]
        # A change of speed sharpens the integrand, as more jobs do.
        sharpness = 1 + (running > required)
        kinds = (
            _power_of_two(stock[:, 0] + 1),
            _power_of_two(widths),
            self.after.per_assembly[assembly],
            running,
            required,
            self.jobs.nodes(pool, stock * sharpness[:, None], _power_of_two(widths) * sharpness),
        )
        found: dict[int, Chances] = {}
        for alike in rows_by_kind(*kinds):
            depth, width, per_spare, before, after, nodes = (int(each[alike[0]]) for each in kinds)
            clocks = Clocks.of((1,), before, after + 1, nodes)
            cells = 4 * depth * width * self.jobs.times
            for rows in in_batches(alike, cells * nodes):
                chances = sum(
                    self._integral(pool[rows], stock[rows], width, per_spare, clocks.take(some))
                    for some in in_batches(np.arange(nodes), cells * len(rows))
                )
                found.update(
                    zip(rows.tolist(), np.cumsum(chances, axis=0).swapaxes(0, 1), strict=True)
                )
        return [found[row] for row in range(len(pool))]

    def _integral(
        self, pool: Ints, stock: Ints, width: int, per_spare: int, clocks: Clocks
    ) -> Chances:
        depth, own_stock = int(stock[:, 0].max()) + 1, stock * (np.arange(stock.shape[1]) > 0)
        first, shelf = distinct_rows(pool.ravel(), own_stock.ravel())
        pools, held = pool.ravel()[first], own_stock.ravel()[first]
        terms = int(self.jobs.terms(pools, held, depth).max())
        members = _Members.of(
            before=self.before.of(pools, held, depth + per_spare * (width - 1), terms),
            after=self.after.of(pools, held, width, terms),
            jobs=self.jobs.chances(pools, clocks.end, terms + width),
            share=np.tile(clocks.marked_at[0], self.jobs.times),
            per_spare=per_spare,
        )
        density = members.together(shelf.reshape(stock.shape), stock[:, 0])
        integral: Chances = (
            density.reshape(width, len(stock), -1, len(clocks.weight)) @ clocks.weight
        )
        return integral


@dataclass(frozen=True, eq=False)
class _Members:
    """Each member's two counts, where the job at the time is another's and where it is its own.

    `short` is a density. Its first axis is the units that the other members leave on the shelf.
    """

    beside: Chances
    short: Chances

    @classmethod
    def of(
        cls, before: PartJobs, after: PartJobs, jobs: Chances, share: Floats, per_spare: int
    ) -> "_Members":
        """`after` counts the larger spares, each of which holds `per_spare` of the units that
        `before` counts. `jobs` is P(n jobs) in the period, of which `share` is before the time.
        """
        width = len(after.taken)
        depth = len(before.taken) - per_spare * (width - 1)
        early, late = np.arange(before.taken.shape[2])[:, None, None], np.arange(width)[:, None]
        split = special.binom(early + late, late) * share**early * (1 - share) ** late
        at_empty = _after_each_number(after.when_empty)

        def taken_late(between: int, chance: Floats) -> Chances:
            """By the count, the row, the early jobs and the time, if the late ones all take."""
            weights = jobs[:, (early + between + late)[..., 0]] * chance
            return np.moveaxis(at_empty[:, None] @ weights, 2, 0)

        beside = _over_early_jobs(before.taken[:depth, None], taken_late(0, split))
        # A member that has wanted nothing yet may have spares of its own left.
        runs_out_late = taken_late(1, special.bdtr(early, early + late + 1, share))
        beside[0] = _with_late_jobs(after.first[None], runs_out_late)[0]
        beside[0, 0] = (after.taken[0][..., None] * jobs[:, : len(early)]).sum(axis=1)

        crossing = _first_short(before, depth, per_spare)
        return cls(beside, _with_late_jobs(crossing, taken_late(1, split * (early + late + 1))))

    def together(self, members: Ints, stock: Ints) -> Chances:
        """The density of each count of larger spares, for assemblies (rows) with these members
        (columns) and this stock."""
        depth, width = self.short.shape[:2]
        lengths = [fft.next_fast_len(2 * each - 1, real=True) for each in (depth, width)]
        is_complex = np.iscomplexobj(self.short)
        there, back = (fft.fftn, fft.ifftn) if is_complex else (fft.rfftn, fft.irfftn)
        own = there(np.stack([self.beside, self.short]), lengths, axes=(1, 2))
        whole = own[:, :, :, members[:, 0]]
        for place, member in enumerate(members.T[1:], start=2):
            (beside, short), (its_beside, its_short) = whole, own[:, :, :, member]
            whole = np.stack([beside * its_beside, short * its_beside + beside * its_short])
            whole = back(whole, lengths, axes=(1, 2))[:, :depth, :width]
            if place < members.shape[1]:
                whole = there(whole, lengths, axes=(1, 2))
        density: Chances = whole[1, stock, :, np.arange(len(stock))].swapaxes(0, 1)
        return density


def _power_of_two(least: Ints) -> Ints:
    """Rounding sizes up lets rows be worked together."""
    rounded: Ints = 2 ** np.ceil(np.log2(least)).astype(np.int64)
    return rounded


def _after_each_number(one_job: Floats) -> Floats:
    """By the row, the count and the number of jobs."""
    totals = [np.broadcast_to(np.eye(len(one_job), 1), one_job.shape)]
    for _ in one_job[1:]:
        totals.append(convolved(totals[-1], one_job))
    by_row: Floats = np.stack(totals).T
    return by_row


def _first_short(jobs: PartJobs, depth: int, per_spare: int) -> Floats:
    """That job n + 1 is the first to want more than is left, and takes so many larger spares.

    By what is left, those spares, the row and n.
    """
    covered = np.arange(depth)[:, None] + np.arange(0, len(jobs.taken) - depth + 1, per_spare)

    def spares_taken(wanted: Floats) -> Floats:
        at_most = np.cumsum(wanted, axis=0)[covered]
        exactly: Floats = np.diff(at_most, axis=1, prepend=at_most[:, :1])
        return exactly

    first, wanted_before = spares_taken(jobs.first), jobs.taken[:depth, None].copy()
    wanted_before[0] = 0.0
    again = np.broadcast_to(spares_taken(jobs.when_empty[..., None]), first.shape)
    short: Floats = first + convolved(wanted_before, again)
    return short


def _over_early_jobs(early: Chances, late: Chances) -> Chances:
    """Sum the products over the number of early jobs, which follows the row in both."""
    summed: Chances = (np.moveaxis(early, 0, 2) @ late).transpose(2, 0, 1, 3)
    return summed


def _with_late_jobs(early: Floats, late: Chances) -> Chances:
    """The same, where the second axis of `early` is a count to be added to that of `late`."""
    width, length = len(late), fft.next_fast_len(2 * len(late) - 1, real=True)
    there, back = (fft.fft, fft.ifft) if np.iscomplexobj(late) else (fft.rfft, fft.irfft)
    product = _over_early_jobs(there(early, length, axis=1), there(late, length, axis=0))
    summed: Chances = back(product, length, axis=1)[:, :width]
    return summed
