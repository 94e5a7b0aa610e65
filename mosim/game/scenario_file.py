"""Read a scenario from its TOML file."""

import tomllib
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, NoReturn

from ..faults import listed, refusal
from ..files.disk import decode, read_bytes
from ..language import tr
from ..market.rule_sets import SIMPLE
from ..market.settings import SETTING
from ..sheets.cells import as_name
from .scenario import DEMAND, TECHNOLOGIES, Firm, Outlook, Plant, Scenario, Text

FORMAT_VERSION = 1
_SETTLEMENTS = ("uniform", "pay-as-bid")
_MOST_HOURS = 24


def shipped() -> dict[str, Path]:
    """Return the scenarios that come with mosim, by name, the easiest first."""
    from mosim_resources import FOLDER

    return {file.stem.partition("-")[2]: file for file in sorted((FOLDER / "scenarios").glob("*.toml"))}


def read_scenario(path: Path) -> Scenario:
    try:
        source = tomllib.loads(decode(read_bytes(path)))
    except (ValueError, RecursionError) as error:
        raise refusal(path.name, tr("This is not a scenario in TOML: {cause}.", cause=str(error))) from None
    return parse_scenario(source, path.name)


class _Part:
    """A table of the file, which knows where it stands and which of its keys were asked for."""

    def __init__(self, values: Mapping[str, Any], file: str, place: str = "") -> None:
        self._values, self._file, self._place, self._asked = values, file, place, set[str]()

    def refuse(self, key: str, message: str) -> NoReturn:
        raise refusal(self._file, message, self._place + key)

    def _get(self, key: str, default: object = None) -> Any:
        self._asked.add(key)
        if key not in self._values and default is None:
            self.refuse(key, tr("The scenario needs this key."))
        return self._values.get(key, default)

    def _within(self, key: str, value: Any, least: float, most: float) -> float:
        if type(value) not in (int, float) or not least <= value <= most:
            self.refuse(key, tr("Write a number from {least:g} to {most:g}.", least=least, most=most))
        return float(value)

    def _list(self, key: str, default: object = None) -> list[Any]:
        values = self._get(key, default)
        if not isinstance(values, list) or (not values and default is None):
            self.refuse(key, tr("Write a list with at least one entry."))
        return values

    def number(self, key: str, least: float, most: float, default: float | None = None) -> float:
        return self._within(key, self._get(key, default), least, most)

    def by_hour(self, key: str, most: float, hours: int, default: object = None) -> tuple[float, ...]:
        """With no `hours`, the list itself says how many there are."""
        values = self._list(key, default)
        if len(values) != (wanted := hours or min(len(values), _MOST_HOURS)):
            self.refuse(key, tr("Write one number for each hour: {hours} in all.", hours=wanted))
        return tuple(self._within(key, value, 0, most) for value in values)

    def _among(self, key: str, value: Any, choices: Iterable[str]) -> str:
        if value not in list(choices):
            self.refuse(key, tr("Write one of: {choices}.", choices=", ".join(choices)))
        return str(value)

    def choice(self, key: str, choices: Iterable[str], default: str | None = None) -> str:
        return self._among(key, self._get(key, default), choices)

    def choices(self, key: str, choices: Iterable[str]) -> tuple[str, ...]:
        return tuple(self._among(key, value, choices) for value in self._list(key, []))

    def name(self, taken: list[str]) -> str:
        """Return the part's name, and add it to those that are taken."""
        name = as_name(typed) if isinstance(typed := self._get("name"), str) else ""
        if not name or not name.isprintable() or name in taken:
            self.refuse("name", tr("Write a name of its own, in quotes."))
        taken.append(name)
        return name

    def text(self, key: str, default: str | None = None) -> Text:
        text = self._get(key, default)
        texts = text if isinstance(text, dict) else {"en": text}
        if not all(isinstance(own, str) for own in texts.values()):
            self.refuse(key, tr("Write a text in quotes, or one for each language."))
        return texts

    def parts(self, key: str) -> list["_Part"]:
        values = self._list(key)
        if not all(isinstance(value, dict) for value in values):
            self.refuse(key, tr("Write a list of tables."))
        return [_Part(own, self._file, f"{self._place}{key}[{n}].") for n, own in enumerate(values, 1)]

    def close(self) -> None:
        """A misspelt key would otherwise be dropped without a word."""
        for key in sorted(self._values.keys() - self._asked):
            keys = listed(sorted(self._asked), most=20)
            self.refuse(key, tr("A scenario has no such key. Here it may have {keys}.", keys=keys))


def parse_scenario(source: Mapping[str, Any], file: str) -> Scenario:
    top = _Part(source, file)
    if top.number("format", 1, 1e6) > FORMAT_VERSION:
        top.refuse("format", tr("A newer mosim wrote this file. Install that version."))
    floor, cap = top.number("price_floor", -500, 0, 0), top.number("price_cap", 1, 4000)
    spread, settlement = (
        top.number("cost_spread", 0, 0.5, 0.1),
        top.choice("settlement", _SETTLEMENTS, "uniform"),
    )
    firm_names, plant_names = list[str](), [DEMAND]
    firms = tuple(_firm(part, firm_names, plant_names, cap / (1 + spread)) for part in top.parts("firms"))
    rounds: list[Outlook] = []
    for part in top.parts("rounds"):
        rounds.append(_outlook(part, len(rounds[0].demand) if rounds else 0, plant_names[1:], settlement))
    scenario = Scenario(
        title=top.text("title"),
        about=top.text("about", ""),
        rules=top.choice("rules", SETTING["rules"].choices, SIMPLE.name),
        price_floor=floor,
        price_cap=cap,
        max_blocks=int(top.number("max_blocks", 1, 25, 5)),
        cost_spread=spread,
        demand_error=top.number("demand_error", 0, 0.2, 0),
        wind_error=top.number("wind_error", 0, 0.5, 0),
        failure_chance=top.number("failure_chance", 0, 0.5, 0),
        demand_blocks=_demand_blocks(top, floor, cap),
        firms=firms,
        rounds=tuple(rounds),
        source=source,
    )
    top.close()
    return scenario


def _firm(part: _Part, firm_names: list[str], plant_names: list[str], dearest: float) -> Firm:
    plants = []
    for own in part.parts("plants"):
        name, technology = own.name(plant_names), own.choice("technology", TECHNOLOGIES)
        power, cost = round(own.number("power", 1, 1e5), 1), own.number("cost", 0, int(dearest))
        plants.append(Plant(name, technology, power, cost, own.number("fixed_cost", 0, 1e8, 0)))
        own.close()
    firm = Firm(part.name(firm_names), tuple(plants))
    part.close()
    return firm


def _outlook(part: _Part, hours: int, plants: list[str], settlement: str) -> Outlook:
    demand = part.by_hour("demand", 1e6, hours)
    outlook = Outlook(
        part.text("news", ""),
        demand,
        part.by_hour("wind", 1, len(demand), [0] * len(demand)),
        part.choices("outages", plants),
        part.choice("settlement", _SETTLEMENTS, settlement),
    )
    part.close()
    return outlook


def _demand_blocks(top: _Part, floor: float, cap: float) -> tuple[tuple[float, float], ...]:
    blocks = []
    for part in top.parts("demand_blocks"):
        blocks.append((part.number("share", 0, 1), part.number("price", floor, cap)))
        part.close()
    if abs(sum(share for share, _ in blocks) - 1) > 1e-6:
        top.refuse("demand_blocks", tr("The shares must add up to 1."))
    return tuple(blocks)
