"""The input tables. The store's tables and views, and the pandera schemas, follow from these."""

from dataclasses import replace
from functools import partial
from typing import Any

from ..limits import MAX_COPIES, MAX_DAYS
from .columns import Column, Kind, RecordKey, Table


def _column(
    kind: Kind,
    name: str,
    description: str,
    aliases: str = "",
    *,
    loose: str = "",
    choices: dict[str, str] | None = None,
    **fields: Any,
) -> Column:
    return Column(
        name,
        kind,
        description,
        aliases=_split(aliases),
        loose_aliases=_split(loose),
        choices={choice: _split(others) for choice, others in (choices or {}).items()},
        **fields,
    )


def _key(columns: str, day: str | None = None, **lists: str) -> RecordKey:
    return RecordKey(_split(columns), day, **{name: _split(each) for name, each in lists.items()})


def _split(words: str) -> tuple[str, ...]:
    return tuple(words.split(", ")) if words else ()


_name = partial(_column, Kind.NAME, combine="min")
_block = partial(_column, Kind.BLOCK)
_choice = partial(_column, Kind.CHOICE)
_count = partial(_column, Kind.COUNT)
_units = partial(_column, Kind.COUNT, maximum=MAX_COPIES)
_number = partial(_column, Kind.NUMBER)
_day = partial(_column, Kind.DAY)
_instant = partial(_column, Kind.INSTANT)

# The formatter would spread each column over six lines, and hide the shape of the tables.
# fmt: off
_SYSTEM = _name("system", "The system; may be left out where there is only one",
                "system type, system name, system id")
_NIIN = _column(Kind.NIIN, "niin", "The NIIN, NSN or part number",
                "part niin, nsn, national item identification number, national stock number, "
                "nato stock number, stock number, part number, part no, part num, part id, pn, "
                "item number, itemnum, material number, matnr", loose="part, item, material",
                required=True)
_BLOCK_ID = _block("block_id", "The block that holds the part",
                   "block, rbd block id, rbd block, block number, block no")
_ASSET = _column(Kind.ASSET, "asset", "The ship or machine",
                 "asset id, asset number, assetnum, ship, hull, hull number, uic, tail number, "
                 "machine", loose="equipment, vehicle, truck, aircraft, vessel, turbine, "
                 "turbine id, equipment id, equipment number, equipment no, vehicle id, machine id",
                 required=True)
_POSITION = _column(Kind.TAG, "position", "The place in the asset where the part is fitted",
                    "position id, slot, socket")
_SERIAL = _column(Kind.TAG, "serial", "The part's serial number", "serial number, serial no, sn")
_FAILURE_MODE = _column(Kind.TAG, "failure_mode", "The way in which it failed",
                        "mode of failure, fail mode, fault mode, failure mechanism", since=2)
_FAILED = _column(Kind.FLAG, "failed", "Whether it ended in a failure", "is failed, has failed",
                  loose="failure")
_IMPACTS = {"critical": "", "major": "", "minor": "", "none": "no impact"}

_PARTS = Table("parts", "a NIIN in a block", (
    _SYSTEM, _BLOCK_ID, _NIIN,
    _units("quantity", "Units in each unit of the block",
           "parts per block, quantity per block, qty per block, qty, quantity installed, "
           "installed quantity, qty installed", required=True),
    _name("nomenclature", "The part's name",
          "part nomenclature, part name, item name, part description, description", loose="name"),
    _number("unit_cost", "The price of one", "unit price, price, cost, part cost, cost each"),
    _number("weight", "The weight of one, in any one unit", "unit weight, weight kg, weight lb, "
            "weight lbs"),
    _number("volume", "The volume of one, in any one unit", "unit volume, cube, unit cube, "
            "volume m3, volume ft3"),
    _number("lead_time_days", "Days from order to delivery", "lead time, lead days, resupply days",
            maximum=MAX_DAYS),
    _number("repair_hours", "Hours to replace it when a spare is at hand",
            "mttr, repair time"),
    _units("min_spares", "The fewest spares that a plan may list", "minimum spares"),
    _units("max_spares", "The most spares that a plan may list", "maximum spares", combine="min"),
    _units("pack_size", "Units in the smallest pack that can be bought; blank for 1",
           "pack quantity, pack qty, quantity per pack, units per pack, quantity per unit pack, "
           "qup, order multiple", positive=True, since=2),
    _column(Kind.NIIN, "parent_niin", "The assembly that it is in; quantity is then for one",
            "parent nsn, parent part, parent part number, parent part no, parent pn, parent item, "
            "parent item number, parent material, next higher assembly, next higher assy, nha, "
            "nha niin, nha nsn, nha part number, assembly niin, assembly part number", since=2),
    _column(Kind.FLAG, "crew_replaceable", "Whether the crew can change it inside its assembly; "
            "blank to follow smr_code, or else true", "crew changeable, crew can change, "
            "line replaceable, field replaceable, replaceable on board", since=2),
    _column(Kind.TAG, "smr_code", "The source, maintenance and recoverability code",
            "smr, smrc, sm&r, sm&r code, source maintenance recoverability code", since=2),
    replace(_ASSET, description="The one ship or machine that has it; blank for all",
            loose_aliases=(), required=False, since=2),
    _instant("fitted_from", "When it was first fitted; blank for always",
             "fitted since, fitted on, date fitted", since=2),
    _instant("fitted_to", "When it was taken out of the fit; blank if still fitted",
             "fitted until", since=2),
), file_words=("parts", "part", "bom"), telltales=())

_RBD = Table("rbd", "a block", (
    _SYSTEM,
    replace(_BLOCK_ID, description="The block", required=True, loose_aliases=("id",)),
    _block("parent_id", "The block that it belongs to; blank at the top",
           "parent block id, parent block, parent", required=True),
    _name("name", "The block's name", "block name, block description",
          loose="nomenclature, description"),
    _units("installed", "Units in each unit of its parent",
           "number installed, blocks installed, units installed, quantity installed, "
           "qty installed, num installed", loose="n, copies, quantity, qty", default=1,
           positive=True),
    _units("required", "Units that must work; blank for all",
           "number required, blocks required, units required, quantity required, qty required, "
           "num required, min required, minimum required", loose="k, needed", positive=True),
    _choice("redundancy", "Whether the extra units run (active) or wait (standby)",
            "redundancy type", default="active",
            choices={"active": "hot", "standby": "sec, cold, cold standby"}),
    _units("children_required", "Child blocks that must work; blank for all",
           "required children", positive=True),
    _number("common_cause", "The share of failures that take a part from all its units at once",
            "beta factor, common cause factor, common cause share, common cause beta, ccf, "
            "ccf beta", loose="beta", default=0.0, maximum=1, since=2),
    _number("standby_rate", "A waiting unit's failure rate, as a share of a running one's",
            "standby factor, dormancy factor, dormant factor", default=0.0, maximum=1, since=2),
), file_words=("rbd", "blocks"), telltales=("parent_id", "redundancy", "children_required"))

_IMPACT = Table("impact", "a NIIN in a block", (
    _SYSTEM, _NIIN, _BLOCK_ID,
    _choice("part_impact", "What the part's failure does to the block",
            "part impact on block, part to block impact, niin impact, part criticality",
            required=True, choices=_IMPACTS),
    _choice("block_impact", "What the block's failure does to the system",
            "block impact on system, block to system impact, block criticality",
            required=True, choices=_IMPACTS),
), file_words=("impact", "impacts", "criticality"), telltales=("part_impact", "block_impact"))

_FAILURE_METRICS = Table("failure_metrics", "a NIIN in a period", (
    _SYSTEM, _NIIN,
    _day("start_date", "The period's first day", "period start, from date, begin date",
         loose="start, from"),
    _day("end_date", "The period's last day", "period end, to date", loose="end, to"),
    _number("energized_hours", "Hours energised, summed over all units",
            "part energized time, part energised time, energised hours, energized time, "
            "energised time, part energized hours, exposure hours, operating hours",
            loose="hours"),
    _count("critical_failures", "Failures that stopped the part's function",
           "critical part failures, critical part failure, part critical failures"),
    _count("noncritical_failures", "Other failures",
           "non-critical part failures, non-critical part failure, part non-critical failures"),
    _count("total_failures", "Critical and other failures together",
           "part total failure, part total failures, total part failures, failures, "
           "failure count, number of failures"),
    _number("mtbf_hours", "Mean hours between failures of one unit",
            "part mtbf, mtbf, mean time between failures", positive=True),
    _units("parts_per_system", "Units in one system", "quantity per system, qty per system"),
    _number("prior_weight_failures", "How many failures' worth of evidence a bare MTBF carries",
            "prior weight", positive=True),
), file_words=("metrics", "mtbf", "rates"),
   telltales=("energized_hours", "critical_failures", "total_failures", "mtbf_hours"),
   record_key=_key("system, niin, start_date, end_date, energized_hours, critical_failures, "
                   "noncritical_failures, total_failures, mtbf_hours"))

_EVENTS = Table("events", "a line of a work order", (
    _SYSTEM, _ASSET, _NIIN,
    _instant("date", "When it happened", "event date, action date, date maintenance action, "
             "maintenance date, actual date, posting date, timestamp, date time, date completed, "
             "completion date, date closed, closed date", loose="completed, closed", required=True),
    _choice("action", "What was done; only a failure counts as one",
            "action type, event type, maintenance action, action taken, work type, "
            "work order type, wo type", loose="event", required=True, choices={
                "failure": "failed, fail, corrective", "preventive": "preventative",
                "install": "installed, installation", "removal": "removed, remove",
                "cannibalized": "cannibalised, cannibalization, cannibalisation",
                "no_fault": "no fault found, nff"}),
    _units("quantity", "Units concerned",
           "qty, quantity used, qty used, quantity replaced, qty replaced",
           default=1, positive=True),
    _choice("severity", "Whether a failure was critical", "failure severity", default="critical",
            choices={"critical": "", "noncritical": "not critical"}),
    _POSITION, _SERIAL,
    _number("meter_hours", "The asset's hour meter at the time",
            "hour meter, meter reading, hour meter reading, engine hours, smu, smr"),
    _number("downtime_hours", "Hours out of service", "downtime, breakdown duration"),
    _column(Kind.REFERENCE, "job_id", "The work order",
            "job, jcn, job control number, job number, work order, work order number, wonum, "
            "refwo"),
    _FAILURE_MODE,
), file_words=("events", "event", "workorders", "log"), telltales=("action",),
   # Down time and the failure mode are often filled in later.
   record_key=_key("system, asset, niin, date, action, quantity, severity, position, serial, "
                   "meter_hours, job_id", "date", completed_by="downtime_hours, failure_mode"))

_ASSETS = Table("assets", "a ship or machine in a period", (
    _SYSTEM, _ASSET,
    _instant("observed_from", "When its records begin", "observation start, observed start",
             loose="start date, from date, start, from", required=True),
    _instant("observed_to", "When its records end", "observation end, observed end, "
             "observed until", loose="end date, to date, end, to", required=True),
    _number("duty_cycle", "The share of time energised", "duty factor, duty", default=1.0,
            positive=True, maximum=1),
    _instant("in_service_on", "When it entered service, with new parts",
             "in service date, in service, commissioned on, commissioned"),
), file_words=("assets", "ships", "machines"), telltales=("observed_from", "observed_to"))

_METERS = Table("meters", "a reading of an asset's hour meter", (
    _SYSTEM, _ASSET,
    _instant("date", "When the meter was read", "reading date, date read, read on, meter date, "
             "measurement date, timestamp, date time", required=True),
    _number("meter_hours", "What it showed: the hours run so far",
            "hour meter, meter reading, hour meter reading, engine hours, service meter units, "
            "smu, smr, total counter reading, counter reading",
            loose="reading, meter, hours, operating hours, running hours, run hours, total hours",
            required=True),
), file_words=("meters", "meter", "readings", "counters"), telltales=(),
   # A later export may correct a reading.
   record_key=_key("system, asset, date", "date"), since=2)

_INSTALLATIONS = Table("installations", "one installation of a part in a position", (
    _SYSTEM, _NIIN,
    _instant("installed_on", "When it was fitted",
             "install date, installed date, installation date, date installed, installed at",
             loose="installed", required=True),
    _instant("removed_on", "When it was taken out; blank if still fitted",
             "removal date, removed date, remove date, date removed, removed at", loose="removed"),
    _FAILED,
    _instant("failed_on", "When it failed", "failure date, failed date, date failed, failed at"),
    _SERIAL, replace(_ASSET, required=False), _POSITION,
), file_words=("installations", "installation", "installs"),
   telltales=("installed_on", "removed_on"),
   # One that is open in this export may be closed in the next.
   record_key=_key("system, niin, installed_on, serial, asset, position", "installed_on",
                   completed_by="removed_on, failed_on", identified_by="serial, position",
                   outcome="removed_on, failed, failed_on"))

_LIFETIMES = Table("lifetimes", "a life already worked out", (
    _SYSTEM, _NIIN,
    _number("age_hours", "Age at failure, or when last seen working", "life hours, lifetime hours",
            loose="hours", required=True),
    replace(_FAILED, required=True),
    _number("entry_age_hours", "Age when its records begin",
            "entry hours, entry age, age at entry, start age, age at start, starting age, "
            "initial age, age on entry, hours at entry, hours at start, truncation age",
            default=0.0),
    _count("count", "Lives that the row stands for", "frequency", loose="quantity, qty",
           default=1, positive=True),
    _number("last_good_hours", "For a failure found at inspection, its age when last seen sound",
            "last good, last good age, last good time, last ok, last known good, last seen good, "
            "last good inspection, last clean inspection, previous inspection, lower bound, "
            "interval start", since=2),
    replace(_FAILURE_MODE, loose_aliases=("mode", "cause", "failure cause")),
), file_words=("lifetimes", "lifetime", "lives"), telltales=("age_hours",),
   record_key=_key("system, niin, age_hours, failed, entry_age_hours, count, "
                   "last_good_hours, failure_mode"))

_STOCK = Table("stock", "a NIIN on the shelf", (
    _SYSTEM, _NIIN,
    _units("on_hand", "Spares on the shelf",
           "quantity on hand, qty on hand, on hand quantity, on hand qty, oh qty, qoh, "
           "stock on hand, spares on hand, in stock, stock",
           loose="quantity, qty, balance, spares, count", required=True),
), file_words=("stock", "stocks", "inventory", "onhand"), telltales=("on_hand",))

_SUBSTITUTES = Table("substitutes", "a number that another replaces", (
    _SYSTEM,
    replace(_NIIN, description="The superseded number", aliases=(*_split(
        "old niin, old nsn, old part number, old number, old part, old material, superseded niin, "
        "superseded nsn, superseded number, superseded part number, replaced niin, old part no, "
        "old pn, old item, old item number, old stock number, superseded part, obsolete part"
    ), *_NIIN.aliases), loose_aliases=("old", "from", *_NIIN.loose_aliases)),
    _column(Kind.NIIN, "replaced_by", "The number that replaces it",
            "superseded by, new niin, new nsn, new part number, new number, new part, "
            "new material, replacement niin, replacement nsn, replacement part number, successor, "
            "follow-up material, new part no, new pn, new item, new item number, "
            "new stock number, replacement part, superseding part",
            loose="new, to, replacement, substitute", required=True),
    _column(Kind.FLAG, "usable", "Whether stock under the old number still fits",
            "old stock usable, stock usable, use up", loose="interchangeable", default=True),
), file_words=("substitutes", "substitutions", "supersessions", "superseded"),
   telltales=("replaced_by",), is_reference=True, since=2)

_CATALOG = Table("catalog", "an item's attributes, installed or not", (
    _SYSTEM, _NIIN, _PARTS["nomenclature"], _PARTS["unit_cost"],
    replace(_PARTS["weight"], aliases=(*_PARTS["weight"].aliases, "dss weight")),
    replace(_PARTS["volume"], aliases=(*_PARTS["volume"].aliases, "dss cube")),
    _PARTS["lead_time_days"], _PARTS["pack_size"],
), file_words=("catalog", "catalogue", "price", "prices", "pricelist", "costs", "weights"),
   telltales=(), is_reference=True, since=2)

TABLES: dict[str, Table] = {table.name: table for table in (
    _PARTS, _RBD, _IMPACT, _FAILURE_METRICS, _EVENTS, _ASSETS, _INSTALLATIONS, _LIFETIMES, _STOCK,
    _METERS, _SUBSTITUTES, _CATALOG,
)}
# fmt: on
