"""The sheets of a book and their columns."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum, auto


class Kind(Enum):
    NAME = auto()
    CHOICE = auto()
    NUMBER = auto()
    FLAG = auto()
    PERIODS = auto()
    MOMENT = auto()
    AS_TYPED = auto()


# The measures that a header may name, each with its factor to the first. MW of energy is over one period.
ENERGY = {"MWh": 1.0, "kWh": 1e-3, "GWh": 1e3, "MW": 1.0}
POWER = {"MW": 1.0, "kW": 1e-3, "GW": 1e3}
RAMP = {"MW/min": 1.0, "MW/h": 1 / 60}
PRICE = {"EUR/MWh": 1.0, "cent/kWh": 10.0, "EUR/kWh": 1e3}
MONEY = {"EUR": 1.0}


@dataclass(frozen=True)
class Column:
    key: str
    title: str
    kind: Kind
    help: str = field(default="", compare=False)
    required: bool = False
    measure: str = ""
    measures: Mapping[str, float] = field(default_factory=dict, compare=False)
    choices: tuple[str, ...] = ()
    signed: bool = False

    @property
    def header(self) -> str:
        return f"{self.title} ({self.measure})" if self.measure else self.title


@dataclass(frozen=True)
class Sheet:
    key: str
    title: str
    columns: tuple[Column, ...]


def _name(key: str, title: str, help: str, required: bool = True) -> Column:
    return Column(key, title, Kind.NAME, help, required)


def _number(key: str, title: str, measures: Mapping[str, float], help: str, **options: bool) -> Column:
    return Column(
        key,
        title,
        Kind.NUMBER,
        help,
        required=options.get("required", False),
        measure=next(iter(measures), ""),
        measures=measures,
        signed=options.get("signed", False),
    )


def _periods(required: bool) -> Column:
    return Column("period", "Period", Kind.PERIODS, "A number, a range such as 8-20, or all.", required)


_UNIT = _name("unit", "Unit", "The plant or buyer that bids.")
_SIDE = Column("side", "Side", Kind.CHOICE, "Sell or buy, in Bids or in Units.", choices=("sell", "buy"))
_ENERGY = _number("energy", "Energy", ENERGY, "The quantity in each period named.", required=True)
_PRICE = _number(
    "price", "Price", PRICE, "The least a seller takes, or the most a buyer pays.", required=True, signed=True
)

BIDS = Sheet(
    "bids",
    "Bids",
    (
        _UNIT,
        _SIDE,
        _periods(required=True),
        _number("block", "Block", {}, "The block's number in its period. If blank, the price orders it."),
        _ENERGY,
        _PRICE,
        Column("indivisible", "Indivisible", Kind.FLAG, "Accepted whole or not at all. First block only."),
        Column(
            "stop",
            "Scheduled stop",
            Kind.FLAG,
            "Stays in if the unit is withdrawn for its minimum income. First block of hours 1 to 3 only.",
        ),
        _number("minimum", "Minimum", ENERGY, "The least that the block gets when its unit is accepted."),
    ),
)

UNITS = Sheet(
    "units",
    "Units",
    (
        _UNIT,
        _SIDE,
        _name("agent", "Agent", "The company behind the unit. If blank, the unit's own name.", False),
        _name("zone", "Zone", "The price zone. If blank, ES.", False),
        _name("technology", "Technology", "Groups units in charts and reports.", False),
        _number("cost", "Cost", PRICE, "The true cost, or a buyer's true value, for profit.", signed=True),
        _number("max_power", "Max power", POWER, "No period's blocks may add up to more."),
        _number("min_power", "Min power", POWER, "Below it, the start-up and shut-down ramps apply."),
        _number("initial_power", "Initial power", POWER, "Output before period 1. If blank, it is free."),
        _number("ramp_up", "Ramp up", RAMP, "How fast output may rise. If blank, no limit."),
        _number("ramp_down", "Ramp down", RAMP, "How fast output may fall. If blank, no limit."),
        _number("start_up", "Start-up ramp", RAMP, "The rise from zero or from below Min power."),
        _number("shut_down", "Shut-down ramp", RAMP, "The fall to zero or to below Min power."),
        Column(
            "condition",
            "Condition",
            Kind.CHOICE,
            "What the two terms mean. If blank, minimum income.",
            choices=("minimum income", "scalable"),
        ),
        _number("fixed", "Fixed term", MONEY, "The income asked for the day, whatever the energy."),
        _number("variable", "Variable term", PRICE, "The income asked for each MWh accepted."),
        Column("submitted", "Submitted", Kind.MOMENT, "When the bid came in. The earlier bid wins a tie."),
    ),
)

LINKS = Sheet(
    "links",
    "Links",
    (
        _name("source", "From", "The zone that sends. Each direction has its own row."),
        _name("target", "To", "The zone that receives."),
        _periods(required=False),
        _number("capacity", "Capacity", POWER, "If blank, no limit."),
    ),
)

BORDERS = Sheet(
    "borders",
    "Borders",
    (
        _name("zone", "Zone", "The zone on this side."),
        _name("neighbour", "Neighbour", "The market on the other side."),
        _periods(required=False),
        _number("price", "Price", PRICE, "The neighbour buys and sells at this price.", signed=True),
        _number("imports", "Import capacity", POWER, "If blank, no limit."),
        _number("exports", "Export capacity", POWER, "If blank, no limit."),
        _number("exchange", "Exchange", POWER, "A fixed exchange. Export is positive.", signed=True),
    ),
)

CONTRACTS = Sheet(
    "contracts",
    "Contracts",
    (
        Column("kind", "Kind", Kind.CHOICE, "Physical or financial.", True, choices=("bilateral", "forward")),
        _name("seller", "Seller", "The unit that sells."),
        _name("buyer", "Buyer", "The unit that buys."),
        _periods(required=False),
        _ENERGY,
        _number("price", "Price", PRICE, "The agreed price.", required=True, signed=True),
    ),
)

BLOCK_ORDERS = Sheet(
    "block_orders",
    "Block orders",
    (
        _name("order", "Order", "Rows with the same name are one order."),
        _UNIT,
        _SIDE,
        _periods(required=True),
        _ENERGY,
        _PRICE,
        _number("ratio", "Minimum ratio", {}, "The least share accepted. If blank, 1."),
        _name("group", "Group", "Orders of one group exclude each other.", False),
        _name("parent", "Parent", "The order without which this one is not accepted.", False),
    ),
)

MARKET = Sheet(
    "market",
    "Market",
    (
        _name("setting", "Setting", "A setting that is left out has its default."),
        Column("value", "Value", Kind.AS_TYPED),
    ),
)

SHEETS = (BIDS, UNITS, LINKS, BORDERS, CONTRACTS, BLOCK_ORDERS, MARKET)
