"""Building a system's model from its stored inputs, with a warning for each assumption."""

from dataclasses import replace

import polars as pl

from sparewise.models import (
    BlockTree,
    Layout,
    lay_out,
    other_rate_for_mean,
    pool_life_hours,
    simulation,
    system_lives,
)
from sparewise.schemas import EnduranceSettings, InputError, listed, naming

from ..fitting import fit_warnings
from ..units import HOURS_PER_DAY
from .inputs import SystemInputs
from .scenarios import is_simulated
from .simulated_endurance import other_rate_by_simulation
from .system_model import SystemModel, ship_pools


def build_model(
    inputs: SystemInputs, settings: EnduranceSettings, map_batches: simulation.MapBatches = map
) -> SystemModel:
    """`map_batches` runs the batches of any simulation, here or on a cluster."""
    is_predictive = settings.rates == "predictive"
    warnings = [*fit_warnings(inputs.fit, predictive=is_predictive), *inputs.warnings]
    niins, unrated, rate_warnings = _rated(inputs, settings)
    screened: list[str] = []
    if settings.max_mdbcf is not None:
        pools = ship_pools(niins, settings)
        mean_hours, _ = pool_life_hours(pools.with_known_rates(pools.rate_per_hour))
        is_screened = mean_hours > settings.max_mdbcf * HOURS_PER_DAY
        screened, niins = niins.filter(is_screened)["niin"].to_list(), niins.filter(~is_screened)
        if niins.is_empty():
            raise InputError(f"--max-mdbcf {settings.max_mdbcf:g} leaves out every NIIN. Raise it.")
        warnings += naming("Left out by --max-mdbcf, so the result is optimistic", screened)

    blocks = inputs.blocks.with_row_index("block")
    subsystems = blocks.filter(pl.col("block_id") == pl.col("subsystem_id")).sort("block_id")
    placements = inputs.placements.with_columns(
        pool=_position("niin", niins["niin"]),
        block=_position("block_id", blocks["block_id"]),
        subsystem=_position("subsystem_id", subsystems["block_id"]),
    ).filter(pl.col("pool") >= 0)
    tree = _tree(blocks, placements)
    layout = lay_out(tree, subsystems["block"].cast(pl.Int64).to_numpy())
    model = SystemModel(
        inputs=inputs,
        settings=settings,
        niins=niins,
        placements=placements,
        subsystems=subsystems,
        tree=tree,
        layout=layout,
        unrated_niins=tuple(unrated),
        screened_niins=tuple(screened),
        warnings=(*rate_warnings, *warnings, *_choice_warnings(blocks, layout, settings)),
        map_batches=map_batches,
    )
    return _with_other_sources(model)


def _rated(
    inputs: SystemInputs, settings: EnduranceSettings
) -> tuple[pl.DataFrame, list[str], list[str]]:
    """The NIINs to model, those with no rate of their own, and the warnings about them."""
    is_predictive = settings.rates == "predictive"
    niins, prior = inputs.niins, inputs.fit["prior"]
    has_rate = pl.col("source").is_not_null()
    unrated = niins.filter(~has_rate)["niin"].to_list()
    if len(unrated) == niins.height:
        cut = f" Records after --as-of {settings.as_of} are left out." if settings.as_of else ""
        raise InputError(
            f"No modelled NIIN of {inputs.system} has a failure rate ({listed(unrated)}).{cut} "
            "Load failure records or MTBFs, and check that their NIINs and system match the parts "
            "list. 'sparewise inspect FOLDER' shows which columns are read."
        )
    if is_predictive and prior and prior["mean_rate_per_hour"]:
        niins = niins.with_columns(
            pl.col("source").fill_null("prior"),
            pl.col("point_rate_per_hour").fill_null(0.0),
            pl.col("predictive_rate_per_hour").fill_null(prior["mean_rate_per_hour"]),
            predictive_shape=pl.when(has_rate).then("predictive_shape").otherwise(prior["shape"]),
        )
        finding = "NIINs with no records or MTBF, planned at the typical rate of the others"
        return niins, unrated, naming(finding, unrated)

    warnings = naming(
        "NIINs left out for want of records or an MTBF, so the result is optimistic", unrated
    )
    if not is_predictive:
        warnings += naming(
            "NIINs with no failure on record, which point rates take as never failing",
            niins.filter(pl.col("point_rate_per_hour") == 0)["niin"].to_list(),
        )
    return niins.filter(has_rate), unrated, warnings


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
    )


def idle_branch_warnings(blocks: pl.DataFrame, layout: Layout) -> list[str]:
    return naming(
        "Blocks that count towards children_required but hold no modelled part, so never fail",
        blocks["block_id"].gather(layout.idle_branches).to_list(),
    )


def _choice_warnings(
    blocks: pl.DataFrame, layout: Layout, settings: EnduranceSettings
) -> list[str]:
    copies = pl.col("installed_copies") * (settings.ships if settings.pooled else 1)
    repeated = blocks[layout.choice_blocks].filter((copies > 1) & settings.cannibalize)
    return [
        *idle_branch_warnings(blocks, layout),
        *naming(
            "Blocks with children_required whose copies must all rely on the same children, "
            "which is cautious",
            repeated["block_id"].to_list(),
        ),
    ]


def _with_other_sources(model: SystemModel) -> SystemModel:
    settings = model.settings
    if settings.other_mtbf is not None:
        return replace(model, other_rate_per_hour=1 / (settings.other_mtbf * HOURS_PER_DAY))
    if settings.observed_mdbcf is None:
        return model
    observed_hours = settings.observed_mdbcf * HOURS_PER_DAY
    bare = replace(model.under(ships=1), niins=model.niins.with_columns(on_hand=0))
    if is_simulated(bare):
        rate, mean_hours = other_rate_by_simulation(bare, observed_hours)
    elif (rate := other_rate_for_mean(bare.system, bare.pools, observed_hours)) is None:
        mean_hours = system_lives(bare.system, bare.pools, 0.5).mean_hours[0]
    if rate is not None:
        return replace(model, other_rate_per_hour=rate)
    mean_days = mean_hours / HOURS_PER_DAY
    explanation = (
        f"The observed MDBCF of {settings.observed_mdbcf:g} days is above the model's unspared "
        f"mean of {mean_days:.1f} days, and other sources of failure can only lower that, so none "
        "was added. The observed figure may include repairs from stock or time switched off, or "
        "the block diagram may lack some redundancy."
    )
    return replace(model, warnings=(explanation, *model.warnings))
