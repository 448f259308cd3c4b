"""Building a system's model from its stored inputs, with a notice for each assumption."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import polars as pl

from sparewise.models import (
    BlockTree,
    Flags,
    Layout,
    lay_out,
    other_rate_for_mean,
    pool_life_hours,
    simulation,
    system_lives,
)
from sparewise.schemas import EnduranceSettings, InputError, Notice, counted, listed, notices

from ..fitting import with_typical_rates
from ..units import HOURS_PER_DAY
from . import families
from .inputs import SystemInputs
from .scenarios import is_simulated, scenario_of, sections_to_simulate
from .simulated_endurance import other_rate_by_simulation
from .system_model import SystemModel, ship_pools


def build_model(
    inputs: SystemInputs, settings: EnduranceSettings, map_batches: simulation.MapBatches = map
) -> SystemModel:
    """`map_batches` runs the batches of any simulation, here or on a cluster."""
    niins, unrated, found = _rated(inputs, settings)
    screened: list[str] = []
    if settings.max_mdbcf is not None:
        pools = ship_pools(niins, settings)
        mean_hours, _ = pool_life_hours(pools.with_known_rates(pools.rate_per_hour))
        is_screened = mean_hours > settings.max_mdbcf * HOURS_PER_DAY
        holders = families.assemblies_of(inputs.placements, set(niins["niin"].filter(~is_screened)))
        is_screened &= ~niins["niin"].is_in(list(holders)).to_numpy()
        screened, niins = niins.filter(is_screened)["niin"].to_list(), niins.filter(~is_screened)
        if niins.is_empty():
            raise InputError(f"--max-mdbcf {settings.max_mdbcf:g} leaves out every NIIN. Raise it.")
        found += notices.planning.SCREENED_OUT.naming(screened)

    blocks = inputs.blocks.with_row_index("block")
    subsystems = blocks.filter(pl.col("block_id") == pl.col("subsystem_id")).sort("block_id")
    placements = inputs.placements.with_columns(
        pool=_position("niin", niins["niin"]),
        block=_position("block_id", blocks["block_id"]),
        subsystem=_position("subsystem_id", subsystems["block_id"]),
    ).filter(pl.col("pool") >= 0)

    def with_placements(placements: pl.DataFrame) -> SystemModel:
        tree = _tree(blocks, placements.filter(~families.IS_INSIDE))
        return SystemModel(
            inputs=inputs,
            settings=settings,
            niins=niins,
            placements=placements,
            subsystems=subsystems,
            tree=tree,
            layout=lay_out(tree, subsystems["block"].cast(pl.Int64).to_numpy()),
            assemblies=families.Assemblies.of(placements, niins),
            unrated_niins=tuple(unrated),
            screened_niins=tuple(screened),
            notices=(),
            map_batches=map_batches,
        )

    model, apart = with_placements(families.with_modelled_parents(placements)), list[str]()
    while (beyond := _beyond_the_family_model(model)).any():
        inside = model.placements.filter(beyond[model.placements["pool"]])
        apart += inside["parent_niin"].drop_nulls().to_list()
        model = with_placements(families.taken_apart(model.placements, beyond))
    found += [
        *inputs.store_notices,
        *inputs.stock_notices,
        *_evidence_notices(
            niins.filter(pl.col("source") != families.NO_FAILURES_OF_ITS_OWN), settings
        ),
        *_choice_notices(blocks, model.layout, settings),
        *_dependence_notices(blocks),
        *families.family_notices(niins, model.placements, model.assemblies),
        *notices.planning.FAMILY_TAKEN_APART.naming(sorted(set(apart))),
    ]
    return _with_other_sources(replace(model, notices=tuple(found)))


def _beyond_the_family_model(model: SystemModel) -> Flags:
    """The members of families that age, share a cause of failure, or would have to be simulated."""
    if model.assemblies is None:
        return np.zeros(len(model.niins), dtype=bool)
    is_member = model.assemblies.indenture().uses > 0
    beyond = is_member & (model.has_weibull_life | model.pools.is_dependent)
    if not beyond.any() and is_simulated(model):
        for section in sections_to_simulate(scenario_of(model)):
            beyond[section.pools] = is_member[section.pools]
    return model.assemblies.tied_to(beyond)


def _rated(
    inputs: SystemInputs, settings: EnduranceSettings
) -> tuple[pl.DataFrame, list[str], list[Notice]]:
    """The NIINs to model, those with no rate of their own, and the notices about them."""
    is_predictive = settings.rates == "predictive"
    niins = with_typical_rates(inputs.niins, inputs.fit)
    has_rate = pl.col("source").fill_null("prior") != "prior"
    holders = families.assemblies_of(inputs.placements, set(niins.filter(has_rate)["niin"]))
    niins = families.failing_only_by_parts(niins, holders & set(niins.filter(~has_rate)["niin"]))
    unrated = niins.filter(~has_rate)["niin"].to_list()
    if len(unrated) == niins.height:
        cut = f" Records after --as-of {settings.as_of} are left out." if settings.as_of else ""
        raise InputError(
            f"No modelled NIIN of {inputs.system} has a failure rate ({listed(unrated)}).{cut} "
            "Load failure records or MTBFs, and check that their NIINs and system match the parts "
            "list. 'sparewise inspect FOLDER' shows which columns are read."
        )
    kept = niins.drop_nulls("source") if is_predictive else niins.filter(has_rate)
    typical = kept.filter(~has_rate)["niin"].to_list()
    found = [
        *notices.planning.UNRATED_AT_TYPICAL_RATE.naming(typical, place=""),
        *notices.planning.UNRATED_LEFT_OUT.naming(sorted({*unrated} - {*typical}), place=""),
    ]
    if not is_predictive:
        unfailed = [n for n in kept.filter(point_rate_per_hour=0)["niin"] if n not in holders]
        found += notices.planning.TAKEN_AS_NEVER_FAILING.naming(unfailed, place="")
    return kept, unrated, found


def _evidence_notices(niins: pl.DataFrame, settings: EnduranceSettings) -> Iterator[Notice]:
    """How much of the model rests on given MTBFs, or on parts that have yet to fail."""

    def share(count: int) -> str:
        if count == niins.height > 1:
            return f"all {count:,} NIINs"
        return f"{count:,} of {counted(niins.height, 'NIIN')}"

    if given := niins["predictive_shape"].null_count():
        yield notices.planning.GIVEN_MTBFS(share=share(given))
    unfailed = niins.filter(failures=0).height
    if settings.rates == "predictive" and unfailed > niins.height / 2:
        yield notices.planning.MOSTLY_UNFAILED(
            share=f"{unfailed:,} of {counted(niins.height, 'NIIN')}"
        )


def _position(column: str, among: pl.Series) -> pl.Expr:
    """Where each value stands in a series, or -1."""
    positions = pl.int_range(len(among), eager=True)
    return pl.col(column).replace_strict(among, positions, default=-1, return_dtype=pl.Int64)


def _tree(blocks: pl.DataFrame, placements: pl.DataFrame) -> BlockTree:
    return BlockTree(
        parent=blocks.select(_position("parent_id", blocks["block_id"])).to_series().to_numpy(),
        installed=blocks["installed"].to_numpy(),
        required=blocks["required"].to_numpy(),
        is_standby=blocks["is_standby"].to_numpy(),
        children_required=blocks["children_required"].fill_null(0).to_numpy(),
        part_block=placements["block"].to_numpy(),
        part_pool=placements["pool"].to_numpy(),
        part_quantity=placements["quantity"].to_numpy(),
        common_cause=blocks["common_cause"].fill_null(0.0).to_numpy(),
        standby_rate=blocks["standby_rate"].fill_null(0.0).to_numpy(),
    )


def idle_branch_notices(blocks: pl.DataFrame, layout: Layout) -> list[Notice]:
    idle = blocks["block_id"].gather(layout.idle_branches).to_list()
    return notices.planning.BRANCH_NEVER_FAILS.naming(idle)


def _choice_notices(
    blocks: pl.DataFrame, layout: Layout, settings: EnduranceSettings
) -> list[Notice]:
    units = pl.col("installed_copies") * (settings.ships if settings.pooled else 1)
    repeated = blocks[layout.choice_blocks].filter((units > 1) & settings.cannibalize)
    return [
        *idle_branch_notices(blocks, layout),
        *notices.planning.REPEATED_CHOICE.naming(repeated["block_id"].to_list()),
    ]


def _dependence_notices(blocks: pl.DataFrame) -> list[Notice]:
    """The blocks whose `common_cause` or `standby_rate` has no units to act on."""
    single = blocks.filter(pl.col("common_cause") > 0, installed=1)
    has_idle_units = pl.col("is_standby") & (pl.col("installed") > pl.col("required"))
    running = blocks.filter(pl.col("standby_rate") > 0, ~has_idle_units)
    return [
        *notices.planning.COMMON_CAUSE_UNUSED.naming(single["block_id"].to_list()),
        *notices.planning.STANDBY_RATE_UNUSED.naming(running["block_id"].to_list()),
    ]


def _with_other_sources(model: SystemModel) -> SystemModel:
    settings = model.settings
    if settings.other_mtbf is not None:
        return replace(model, other_rate_per_hour=1 / (settings.other_mtbf * HOURS_PER_DAY))
    if settings.observed_mdbcf is None:
        return model
    observed_hours = settings.observed_mdbcf * HOURS_PER_DAY
    bare = replace(
        model.under(ships=1, duty_cycle=1.0, planned=False),
        niins=model.niins.with_columns(on_hand=0),
    )
    if is_simulated(bare):
        rate, mean_hours = other_rate_by_simulation(bare, observed_hours)
    elif (rate := other_rate_for_mean(bare.system, bare.pools, observed_hours)) is None:
        mean_hours = system_lives(bare.system, bare.pools, 0.5).mean_hours[0]
    if rate is not None:
        return replace(model, other_rate_per_hour=rate)
    notice = notices.planning.OBSERVED_MDBCF_ABOVE_MODEL(
        observed_days=f"{settings.observed_mdbcf:g}", mean_days=f"{mean_hours / HOURS_PER_DAY:.1f}"
    )
    return replace(model, notices=(notice, *model.notices))
