"""Read a scenario from its TOML file."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from ..faults import listed
from ..files.formats.toml import TomlTable, TomlWording, read_toml
from ..language import N_, TextByLanguage, tr
from ..market.rule_sets import SIMPLE
from ..market.settings import SETTING
from ..sheets.cells import as_name
from .scenario import DEMAND, TECHNOLOGIES, Firm, Outlook, Plant, Scenario

FORMAT_VERSION = 1
_SETTLEMENTS = ("uniform", "pay-as-bid")
_MOST_HOURS = 24


def _no_such_key(known: Sequence[str]) -> str:
    return tr("A scenario has no such key. Here it may have {keys}.", keys=listed(known, most=20))


_WORDING = TomlWording(
    not_toml=N_("This is not a scenario in TOML: {cause}."),
    missing=N_("The scenario needs this key."),
    empty=N_("Write a list with at least one entry."),
    not_a_list=N_("Write a list with at least one entry."),
    unknown_key=_no_such_key,
)


def shipped() -> dict[str, Path]:
    """Return the scenarios that come with mosim, by name, the easiest first. "pool" is in 1-pool.toml."""
    from mosim_resources import FOLDER

    files = sorted((FOLDER / "scenarios").glob("*.toml"))
    return {file.stem.partition("-")[2]: file for file in files}


def read_scenario(path: Path) -> Scenario:
    return _scenario(read_toml(path, _WORDING))


def parse_scenario(source: Mapping[str, Any], file: str) -> Scenario:
    """Return a scenario from its keys and values, as a game keeps them. Refusals name `file`."""
    return _scenario(TomlTable(source, file, _WORDING))


def _scenario(top: TomlTable) -> Scenario:
    if top.number("format", 1, 1e6) > FORMAT_VERSION:
        top.refuse("format", tr("A newer mosim wrote this file. Install that version."))
    floor = top.number("price_floor", -500, 0, default=0)
    cap = top.number("price_cap", 1, 4000)
    cost_spread = top.number("cost_spread", 0, 0.5, default=0.1)
    settlement = top.choice("settlement", _SETTLEMENTS, default="uniform")
    # However high its true cost is drawn, a plant must be able to bid it.
    firms = _firms(top, highest_cost=int(cap / (1 + cost_spread)))
    rounds = _rounds(top, firms, settlement)
    scenario = Scenario(
        title=_text(top, "title"),
        about=_text(top, "about", default=""),
        rules=top.choice("rules", SETTING["rules"].choices, default=SIMPLE.name),
        price_floor=floor,
        price_cap=cap,
        max_blocks=int(top.number("max_blocks", 1, 25, default=5)),
        cost_spread=cost_spread,
        demand_error=top.number("demand_error", 0, 0.2, default=0),
        wind_error=top.number("wind_error", 0, 0.5, default=0),
        failure_chance=top.number("failure_chance", 0, 0.5, default=0),
        demand_blocks=_demand_blocks(top, floor, cap),
        firms=firms,
        rounds=rounds,
        source=top.values,
    )
    top.refuse_unread_keys()
    return scenario


def _firms(top: TomlTable, highest_cost: float) -> tuple[Firm, ...]:
    firms = []
    firm_names = set[str]()
    unit_names = {DEMAND}
    for table in top.tables("firms"):
        plants = tuple(_plant(own, unit_names, highest_cost) for own in table.tables("plants"))
        firms.append(Firm(_new_name(table, firm_names), plants))
        table.refuse_unread_keys()
    return tuple(firms)


def _plant(table: TomlTable, unit_names: set[str], highest_cost: float) -> Plant:
    plant = Plant(
        name=_new_name(table, unit_names),
        technology=table.choice("technology", TECHNOLOGIES),
        power=round(table.number("power", 1, 1e5), 1),
        cost=table.number("cost", 0, highest_cost),
        fixed_cost=table.number("fixed_cost", 0, 1e8, default=0),
    )
    table.refuse_unread_keys()
    return plant


def _rounds(top: TomlTable, firms: Sequence[Firm], usual_settlement: str) -> tuple[Outlook, ...]:
    plant_names = [plant.name for firm in firms for plant in firm.plants]
    tables = top.tables("rounds")
    # The first round's demand says how many hours every round has.
    hours = min(len(tables[0].array("demand")), _MOST_HOURS)
    rounds = []
    for table in tables:
        outlook = Outlook(
            demand=_by_hour(table, "demand", hours, most=1e6),
            news=_text(table, "news", default=""),
            wind=_by_hour(table, "wind", hours, most=1, default=[0] * hours),
            outages=table.choices("outages", plant_names),
            settlement=table.choice("settlement", _SETTLEMENTS, default=usual_settlement),
        )
        table.refuse_unread_keys()
        rounds.append(outlook)
    return tuple(rounds)


def _demand_blocks(top: TomlTable, floor: float, cap: float) -> tuple[tuple[float, float], ...]:
    blocks = []
    for table in top.tables("demand_blocks"):
        blocks.append((table.number("share", 0, 1), table.number("price", floor, cap)))
        table.refuse_unread_keys()
    if abs(sum(share for share, _ in blocks) - 1) > 1e-6:
        top.refuse("demand_blocks", tr("The shares must add up to 1."))
    return tuple(blocks)


def _by_hour(
    table: TomlTable, key: str, hours: int, most: float, default: Sequence[float] | None = None
) -> tuple[float, ...]:
    values = table.array(key, default)
    if len(values) != hours:
        table.refuse(key, tr("Write one number for each hour: {hours} in all.", hours=hours))
    return tuple(table.checked_number(key, value, 0, most) for value in values)


def _new_name(table: TomlTable, taken: set[str]) -> str:
    """Return a firm's or a plant's name, and add it to those that are taken."""
    typed = table.value("name")
    name = as_name(typed) if isinstance(typed, str) else ""
    if not name or not name.isprintable() or name in taken:
        table.refuse("name", tr("Write a name of its own, in quotes."))
    taken.add(name)
    return name


def _text(table: TomlTable, key: str, default: str | None = None) -> TextByLanguage:
    """Return one text for all languages, or one for each. Unlike a lesson's, it may be blank."""
    typed = table.value(key, default)
    texts = typed if isinstance(typed, dict) else {"en": typed}
    if not all(isinstance(text, str) for text in texts.values()):
        table.refuse(key, tr("Write a text in quotes, or one for each language."))
    return texts
