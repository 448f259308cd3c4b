"""The units that amounts are written in: of time, weight, volume, issue and price."""

import re
from dataclasses import dataclass
from typing import Literal

from .columns import Column
from .text import plain_letters

Dimension = Literal["time", "weight", "volume", "count", "price"]


@dataclass(frozen=True)
class Unit:
    """`size` is in hours, kilograms, cubic metres or single items; for a price, one over that.

    A pack, such as a box, holds a number of items that its name does not give.
    """

    name: str
    size: float
    is_pack: bool = False


def _spelt(*units: tuple[str, float, str]) -> dict[str, Unit]:
    return {
        "".join(spelling.split()): Unit(name, size)
        for name, size, others in units
        for spelling in (name, *others.split())
    }


HOUR = Unit("hours", 1.0)
EACH = Unit("each", 1.0)
_TIME = _spelt(
    ("seconds", 1 / 3600, "s sec secs second sek sekunden segundos secondes"),
    ("minutes", 1 / 60, "min mins minute mn minuten minutos"),
    ("hours", 1, "h hr hrs hour std stunden horas heures fh flighthours operatinghours hhmm hmm"),
    ("days", 24, "d day dy tag tage dia dias jour jours calendardays"),
    ("working days", 24 * 7 / 5, "workdays businessdays arbeitstage"),
    ("weeks", 168, "w wk wks week wochen semanas semaines"),
    ("months", 730.5, "mo mos mth mths month monate meses mois"),
    ("years", 8766, "y yr yrs year jahre anos ans annees"),
)
_WEIGHT = _spelt(
    ("kg", 1, "kgs kilogram kilograms"),
    ("g", 0.001, "gram grams"),
    ("tonnes", 1000, "t to tonne"),
    ("lb", 0.45359237, "lbs pound pounds"),
    ("oz", 0.45359237 / 16, "ounce ounces"),
)
_VOLUME = _spelt(
    ("m3", 1, "cbm"),
    ("litres", 0.001, "l dm3 cd3 litre liter liters"),
    ("cm3", 1e-6, "ml cc ccm"),
    ("ft3", 0.3048**3, "cuft cf cubicfeet"),
    ("in3", 0.0254**3, "cuin cubicinches"),
)
# GR is a gross in the US catalogue and a gram elsewhere, so it is left with the packs.
_PACKS = "bx box boxes pg pk pkg pak pac pack packs cs case ct ctn carton bg bag cj caja cx gr"
_PACK = f"(?:{_PACKS.removesuffix(' gr').replace(' ', '|')})"
_SIZED_PACK = (
    rf"{_PACK} ?(?:of|de|/|-|x|\()? ?(?P<after>[1-9][0-9]{{0,5}})\)?(?: ?(?:ea|pcs?))?"
    rf"|(?P<before>[1-9][0-9]{{0,5}}) ?(?:ea|pcs?)? ?(?:/|per) ?{_PACK}"
)
_BULK = (
    "l lt ltr litre liter litres liters ml gl gal gln qt kg g lb oz t to ton m mt mtr cm mm ft yd "
    "in m2 m3 ro rl rol roll dr drum cn can bt tu"
)
_COUNT = (
    {code: Unit(code.upper(), 1.0) for code in _BULK.split()}
    | {code: Unit(code.upper(), 1.0, is_pack=True) for code in _PACKS.split()}
    | _spelt(
        (
            "each",
            1,
            "ea pc pcs pce piece pieces st stk stuck un und uni unit units u pz pza no nos",
        ),
        ("each", 1, "nr cu item items se set sets kt kit ay assy jgo"),
        ("pairs", 2, "pr prs pair paa par"),
        ("dozens", 12, "dz doz dzn dozen"),
        ("hundreds", 100, "hd hundred"),
        ("gross", 144, "gro"),
        ("thousands", 1000, "mx th thousand"),
    )
)
_NAMED = {"time": _TIME, "weight": _WEIGHT, "volume": _VOLUME, "count": _COUNT}
_MULTIPLES = {
    r"x? ?1[,. ]?000s?|'?000s?|thousands?(?: of)?|k": 1e3,
    r"millions?(?: of)?": 1e6,
}
_MONEY = r"(?:[$\u20ac\u00a3]|usd|eur|gbp|dollars)?"
_NOT_TIME = re.compile(
    r"(?<![a-z])(cycles?|km|kms|kilomet[er]+s|miles|mi|landings|rounds|starts|revs|revolutions"
    r"|sorties|flights|shifts|operations)(?![a-z])"
)
# "Entry year" is a date and "Hours last month" a span: neither gives a unit.
_NO_UNIT_ALONE = {"second", "minute", "day", "tag", "dia", "jour", "week", "month", "year", "to"}
_NO_UNIT_AFTER = re.compile(r"(per|last|past|this|prior|previous|first|a|[0-9]+)$")


def dimension_of(column: Column) -> Dimension | None:
    if column.unit:
        return "time"
    by_name: dict[str, Dimension] = {
        "weight": "weight",
        "volume": "volume",
        "unit_cost": "price",
        "quantity": "count",
        "on_hand": "count",
    }
    return by_name.get(column.name)


def stored_unit(column: Column) -> Unit | None:
    """The unit that the store keeps. None for weight and volume, which may be in any one unit."""
    if column.unit:
        return _TIME[column.unit]
    return EACH if dimension_of(column) in ("count", "price") else None


def unit_names(column: Column) -> list[str]:
    """The units that a setting may give for the column."""
    dimension = dimension_of(column)
    if dimension in (None, "count", "price"):
        return ["a number of items", "each", "pairs", "dozens", "hundreds"] if dimension else []
    return list(dict.fromkeys(unit.name for unit in _NAMED[dimension or ""].values()))


def unit_named(text: str, column: Column) -> Unit | None:
    """The unit that a word or code stands for in this column, if any.

    A number stands for so many items: 100 in a price's unit means that the price is of 100.
    """
    dimension, text = dimension_of(column), plain_letters(text[:60]).strip()
    if dimension is None:
        return None
    if dimension in ("count", "price"):
        return _count_named(text, is_price=dimension == "price")
    text = re.sub(r"^(in|en|em) (?!3)", "", text)
    for prefix, multiple in {"": 1.0, **_MULTIPLES}.items():
        rest = re.fullmatch(f"(?:{prefix})(.*)", text)
        unit = rest and _NAMED[dimension].get(re.sub(r"[\W_]", "", rest[1]))
        if unit and multiple == 1:
            return unit
        if unit and dimension == "time":
            return Unit(f"{multiple:,.0f} {unit.name}", multiple * unit.size)
    return None


def _count_named(text: str, *, is_price: bool) -> Unit | None:
    text = re.sub(r"^(per|/) *", "", text) if is_price else text
    unit = _COUNT.get(re.sub(r"[\W_]", "", text))
    number = re.fullmatch(r"([1-9][0-9]*(?:,000)?)(?:\.0)? *([a-z]*)\.?", text)
    if number and (of := _COUNT.get(number[2] or "each")):
        unit = Unit(f"lots of {number[1]}", int(number[1].replace(",", "")) * of.size, of.is_pack)
    sized = re.fullmatch(_SIZED_PACK, text)
    if sized:
        size = sized["after"] or sized["before"]
        unit = Unit(f"lots of {size}", int(size))
    if is_price and text == "c":  # the trade's price per hundred
        unit = _COUNT["hundreds"]
    return Unit(unit.name, 1 / unit.size, unit.is_pack) if unit and is_price else unit


def header_unit(header: str, column: Column) -> tuple[str, Unit] | None:
    """A header without its unit, and that unit: "MTBF (days)" gives "mtbf" and days."""
    dimension = dimension_of(column)
    text = plain_letters(re.sub(r"(?<=[A-Za-z])(?=[A-Z][a-z])", " ", header[:200]))
    if dimension == "price":
        return _price_header_unit(text, column)
    if dimension is None:
        return None
    for bracket in re.finditer(r"[(\[]([^)\]]+)[)\]]", text):
        # A bare number tells repeated headers apart, or is a year.
        unit = None if bracket[1].strip().isdigit() else unit_named(bracket[1], column)
        if unit and not _is_minimum(bracket[1], column):
            return text[: bracket.start()] + text[bracket.end() :], unit
    words = re.findall(r"[^\W_]+", text)
    if dimension == "count" or not words or words[-1] in _NO_UNIT_ALONE:
        return None
    for length in (2, 1):
        before, last = " ".join(words[:-length]), " ".join(words[-length:])
        unit = unit_named(last, column)
        is_vague = (len(last) == 1 and last not in "hdg") or _is_minimum(last, column, is_bare=True)
        if unit and not is_vague and not _NO_UNIT_AFTER.fullmatch(before.rpartition(" ")[2]):
            return before, unit
    first = unit_named(words[0], column)
    return (" ".join(words[1:]), first) if first and first.name == words[0] else None


def _is_minimum(word: str, column: Column, *, is_bare: bool = False) -> bool:
    """Whether "min" means the least value here, as in "Lead time min"."""
    is_short = column.name in ("downtime_hours", "repair_hours")
    return word.strip(". ") == "min" and not is_short and (is_bare or column.unit == "days")


def _price_header_unit(text: str, column: Column) -> tuple[str, Unit] | None:
    per = re.fullmatch(
        r"(.+?)[ _(\[]*(?:/|(?<![a-z])(?:per|pro|por|par)[ _]?)([^()\[\]]+)\W*", text
    )
    if per and (unit := unit_named(per[2], column)) and not re.match("(19|20)[0-9]{2}", per[2]):
        return re.sub(rf"[(\[] *{_MONEY} *[)\]]?", "", per[1]), unit
    for prefix, multiple in {**_MULTIPLES, "cents|pence": 0.01}.items():
        scaled = rf"(.+?)[ _(\[]+(?:in )?{_MONEY} ?(?:{prefix}) ?{_MONEY}[)\]]?"
        if found := re.fullmatch(scaled, text):
            return found[1], Unit(f"{multiple:,g} of the currency", multiple)
    return None


def other_clock(header: str, column: Column) -> str | None:
    """The word by which the header of a time says that it counts something else, such as cycles."""
    found = _NOT_TIME.search(header.casefold()) if column.unit else None
    return found[0] if found and not header_unit(header, column) else None


def is_other_clock(code: str) -> bool:
    """Whether a unit or a meter's name stands for something other than time."""
    return bool(re.fullmatch(rf"{_NOT_TIME.pattern}|odo[a-z]*|mileage", code.strip().casefold()))
