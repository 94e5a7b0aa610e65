"""The sheets of a book and their columns."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum, auto

from ..language import later, tr


class Kind(Enum):
    NAME = auto()
    CHOICE = auto()
    NUMBER = auto()
    FLAG = auto()
    PERIODS = auto()
    MOMENT = auto()
    AS_TYPED = auto()


# The measures that a header may name, each with its factor to the first. MW of energy is over one period.
ENERGY = {"MWh": 1.0, "kWh": 1e-3, "GWh": 1e3, "MW": 1.0, "kW": 1e-3, "GW": 1e3}
POWER = {"MW": 1.0, "kW": 1e-3, "GW": 1e3}
RAMP = {"MW/min": 1.0, "MW/h": 1 / 60}
PRICE = {"EUR/MWh": 1.0, "cent/kWh": 10.0, "EUR/kWh": 1e3}
MONEY = {"EUR": 1.0}

OWN = "own "
"""Begins the key of a column that the user added."""
POWER_TITLE = later("Power")
"""The title of a column of energy that is given in MW."""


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
    def is_own(self) -> bool:
        """Whether the user added it, so that it means nothing to mosim."""
        return self.key.startswith(OWN)

    @property
    def label(self) -> str:
        """The title in the present language. That of the user's own column stays as typed."""
        return self.title if self.is_own else tr(self.title)

    @property
    def header(self) -> str:
        return f"{self.label} ({self.measure})" if self.measure else self.label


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
    return Column(
        "period", later("Period"), Kind.PERIODS, later("A number, a range such as 8-20, or all."), required
    )


_UNIT = _name("unit", later("Unit"), later("The plant or buyer that bids."))
_SIDE = Column(
    "side",
    later("Side"),
    Kind.CHOICE,
    later("Sell or buy, in Bids or in Units."),
    choices=(later("sell"), later("buy")),
)
_ENERGY = _number(
    "energy", later("Energy"), ENERGY, later("The quantity in each period named."), required=True
)
_PRICE = _number(
    "price",
    later("Price"),
    PRICE,
    later("The least a seller takes, or the most a buyer pays."),
    required=True,
    signed=True,
)

BIDS = Sheet(
    "bids",
    later("Bids"),
    (
        _UNIT,
        _SIDE,
        _periods(required=True),
        _number(
            "block",
            later("Block"),
            {},
            later("The block's number in its period. If blank, the price orders it."),
        ),
        _ENERGY,
        _PRICE,
        Column(
            "indivisible",
            later("Indivisible"),
            Kind.FLAG,
            later("Accepted whole or not at all. First block only."),
        ),
        Column(
            "stop",
            later("Scheduled stop"),
            Kind.FLAG,
            later(
                "Stays in if the unit is withdrawn for its minimum income. First block of hours 1 to 3 only."
            ),
        ),
        _number(
            "minimum",
            later("Minimum"),
            ENERGY,
            later("The least that the block gets when its unit is accepted."),
        ),
    ),
)

UNITS = Sheet(
    "units",
    later("Units"),
    (
        _UNIT,
        _SIDE,
        _name(
            "agent",
            later("Agent"),
            later("The company behind the unit. If blank, the unit's own name."),
            False,
        ),
        _name("zone", later("Zone"), later("The price zone. If blank, ES."), False),
        _name("technology", later("Technology"), later("Groups units in charts and reports."), False),
        _number(
            "cost",
            later("Cost"),
            PRICE,
            later("The true cost, or a buyer's true value, for profit."),
            signed=True,
        ),
        _number("max_power", later("Max power"), POWER, later("No period's blocks may add up to more.")),
        _number(
            "min_power", later("Min power"), POWER, later("Below it, the start-up and shut-down ramps apply.")
        ),
        _number(
            "initial_power",
            later("Initial power"),
            POWER,
            later("Output before period 1. If blank, it is free."),
        ),
        _number("ramp_up", later("Ramp up"), RAMP, later("How fast output may rise. If blank, no limit.")),
        _number(
            "ramp_down", later("Ramp down"), RAMP, later("How fast output may fall. If blank, no limit.")
        ),
        _number(
            "start_up", later("Start-up ramp"), RAMP, later("The rise from zero or from below Min power.")
        ),
        _number("shut_down", later("Shut-down ramp"), RAMP, later("The fall to zero or to below Min power.")),
        Column(
            "condition",
            later("Condition"),
            Kind.CHOICE,
            later("What the two terms mean. If blank, minimum income."),
            choices=(later("minimum income"), later("scalable")),
        ),
        _number(
            "fixed", later("Fixed term"), MONEY, later("The income asked for the day, whatever the energy.")
        ),
        _number("variable", later("Variable term"), PRICE, later("The income asked for each MWh accepted.")),
        Column(
            "submitted",
            later("Submitted"),
            Kind.MOMENT,
            later("When the bid came in. The earlier bid wins a tie."),
        ),
    ),
)

LINKS = Sheet(
    "links",
    later("Links"),
    (
        _name("source", later("From"), later("The zone that sends. Each direction has its own row.")),
        _name("target", later("To"), later("The zone that receives.")),
        _periods(required=False),
        _number("capacity", later("Capacity"), POWER, later("If blank, no limit.")),
    ),
)

BORDERS = Sheet(
    "borders",
    later("Borders"),
    (
        _name("zone", later("Zone"), later("The zone on this side.")),
        _name("neighbour", later("Neighbour"), later("The market on the other side.")),
        _periods(required=False),
        _number(
            "price", later("Price"), PRICE, later("The neighbour buys and sells at this price."), signed=True
        ),
        _number("imports", later("Import capacity"), POWER, later("If blank, no limit.")),
        _number("exports", later("Export capacity"), POWER, later("If blank, no limit.")),
        _number(
            "exchange", later("Exchange"), POWER, later("A fixed exchange. Export is positive."), signed=True
        ),
    ),
)

CONTRACTS = Sheet(
    "contracts",
    later("Contracts"),
    (
        Column(
            "kind",
            later("Kind"),
            Kind.CHOICE,
            later("Physical or financial."),
            True,
            choices=(later("bilateral"), later("forward")),
        ),
        _name("seller", later("Seller"), later("The unit that sells.")),
        _name("buyer", later("Buyer"), later("The unit that buys.")),
        _periods(required=False),
        _ENERGY,
        _number("price", later("Price"), PRICE, later("The agreed price."), required=True, signed=True),
    ),
)

BLOCK_ORDERS = Sheet(
    "block_orders",
    later("Block orders"),
    (
        _name("order", later("Order"), later("Rows with the same name are one order.")),
        _UNIT,
        _SIDE,
        _periods(required=True),
        _ENERGY,
        _PRICE,
        _number("ratio", later("Minimum ratio"), {}, later("The least share accepted. If blank, 1.")),
        _name("group", later("Group"), later("Orders of one group exclude each other."), False),
        _name("parent", later("Parent"), later("The order without which this one is not accepted."), False),
    ),
)

MARKET = Sheet(
    "market",
    later("Market"),
    (
        _name("setting", later("Setting"), later("A setting that is left out has its default.")),
        Column("value", later("Value"), Kind.AS_TYPED),
    ),
)

SHEETS = (BIDS, UNITS, LINKS, BORDERS, CONTRACTS, BLOCK_ORDERS, MARKET)
