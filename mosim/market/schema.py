"""The sheets of a book and their columns."""

from ..language import N_
from ..sheets.schema import ENERGY, MONEY, POWER, PRICE, RAMP, Column, Kind, Sheet, name_column, number_column
from ..sheets.settings import SETTING_COLUMNS


def _periods(required: bool) -> Column:
    return Column(
        "period", N_("Period"), Kind.PERIODS, N_("A number, a range such as 8-20, or all."), required
    )


_UNIT = name_column("unit", N_("Unit"), N_("The plant or buyer that bids."))
_SIDE = Column(
    "side",
    N_("Side"),
    Kind.CHOICE,
    N_("Sell or buy, in Bids or in Units."),
    choices=(N_("sell"), N_("buy")),
)
_ENERGY = number_column(
    "energy", N_("Energy"), ENERGY, N_("The quantity in each period named."), required=True
)
_PRICE = number_column(
    "price",
    N_("Price"),
    PRICE,
    N_("The least a seller takes, or the most a buyer pays."),
    required=True,
    signed=True,
)

BIDS = Sheet(
    "bids",
    N_("Bids"),
    (
        _UNIT,
        _SIDE,
        _periods(required=True),
        number_column(
            "block",
            N_("Block"),
            {},
            N_("The block's number in its period. If blank, the price orders it."),
        ),
        _ENERGY,
        _PRICE,
        Column(
            "indivisible",
            N_("Indivisible"),
            Kind.FLAG,
            N_("Accepted whole or not at all. First block only."),
        ),
        Column(
            "stop",
            N_("Scheduled stop"),
            Kind.FLAG,
            N_("Stays in if the unit is withdrawn for its minimum income. First block of hours 1 to 3 only."),
        ),
        number_column(
            "minimum",
            N_("Minimum"),
            ENERGY,
            N_("The least that the block gets when its unit is accepted."),
        ),
    ),
)

DESCRIPTIONS = (
    name_column("plant", N_("Plant name"), N_("Shown beside the unit's code."), required=False),
    name_column(
        "company_group",
        N_("Company group"),
        N_("Gathers the agents of one company. If blank, the agent."),
        required=False,
    ),
)
"""The columns of Units that only say how a unit is shown.

A workbook may have had them as columns of the user's own. So nothing in them decides how a sheet is read,
or stops a clearing.
"""

UNITS = Sheet(
    "units",
    N_("Units"),
    (
        _UNIT,
        _SIDE,
        name_column(
            "agent",
            N_("Agent"),
            N_("The company behind the unit. If blank, the unit's own name."),
            required=False,
        ),
        name_column("zone", N_("Zone"), N_("The price zone. If blank, ES."), required=False),
        name_column(
            "technology", N_("Technology"), N_("Groups units in charts and reports."), required=False
        ),
        number_column(
            "cost",
            N_("Cost"),
            PRICE,
            N_("The true cost, or a buyer's true value, for profit."),
            signed=True,
        ),
        number_column("max_power", N_("Max power"), POWER, N_("No period's blocks may add up to more.")),
        number_column(
            "min_power", N_("Min power"), POWER, N_("Below it, the start-up and shut-down ramps apply.")
        ),
        number_column(
            "initial_power",
            N_("Initial power"),
            POWER,
            N_("Output before period 1. If blank, it is free."),
        ),
        number_column("ramp_up", N_("Ramp up"), RAMP, N_("How fast output may rise. If blank, no limit.")),
        number_column(
            "ramp_down", N_("Ramp down"), RAMP, N_("How fast output may fall. If blank, no limit.")
        ),
        number_column(
            "start_up", N_("Start-up ramp"), RAMP, N_("The rise from zero or from below Min power.")
        ),
        number_column("shut_down", N_("Shut-down ramp"), RAMP, N_("The fall to zero or to below Min power.")),
        Column(
            "condition",
            N_("Condition"),
            Kind.CHOICE,
            N_("What the two terms mean. If blank, minimum income."),
            choices=(N_("minimum income"), N_("scalable")),
        ),
        number_column(
            "fixed", N_("Fixed term"), MONEY, N_("The income asked for the day, whatever the energy.")
        ),
        number_column("variable", N_("Variable term"), PRICE, N_("The income asked for each MWh accepted.")),
        Column(
            "submitted",
            N_("Submitted"),
            Kind.MOMENT,
            N_("When the bid came in. The earlier bid wins a tie."),
        ),
        *DESCRIPTIONS,
    ),
)

LINKS = Sheet(
    "links",
    N_("Links"),
    (
        name_column("source", N_("From"), N_("The zone that sends. Each direction has its own row.")),
        name_column("target", N_("To"), N_("The zone that receives.")),
        _periods(required=False),
        number_column("capacity", N_("Capacity"), POWER, N_("If blank, no limit.")),
    ),
)

BORDERS = Sheet(
    "borders",
    N_("Borders"),
    (
        name_column("zone", N_("Zone"), N_("The zone on this side.")),
        name_column("neighbour", N_("Neighbour"), N_("The market on the other side.")),
        _periods(required=False),
        number_column(
            "price", N_("Price"), PRICE, N_("The neighbour buys and sells at this price."), signed=True
        ),
        number_column("imports", N_("Import capacity"), POWER, N_("If blank, no limit.")),
        number_column("exports", N_("Export capacity"), POWER, N_("If blank, no limit.")),
        number_column(
            "exchange", N_("Exchange"), POWER, N_("A fixed exchange. Export is positive."), signed=True
        ),
    ),
)

CONTRACTS = Sheet(
    "contracts",
    N_("Contracts"),
    (
        Column(
            "kind",
            N_("Kind"),
            Kind.CHOICE,
            N_("Physical or financial."),
            required=True,
            choices=(N_("bilateral"), N_("forward")),
        ),
        name_column("seller", N_("Seller"), N_("The unit that sells.")),
        name_column("buyer", N_("Buyer"), N_("The unit that buys.")),
        _periods(required=False),
        _ENERGY,
        number_column("price", N_("Price"), PRICE, N_("The agreed price."), required=True, signed=True),
    ),
)

BLOCK_ORDERS = Sheet(
    "block_orders",
    N_("Block orders"),
    (
        name_column("order", N_("Order"), N_("Rows with the same name are one order.")),
        _UNIT,
        _SIDE,
        _periods(required=True),
        _ENERGY,
        _PRICE,
        number_column("ratio", N_("Minimum ratio"), {}, N_("The least share accepted. If blank, 1.")),
        name_column("group", N_("Group"), N_("Orders of one group exclude each other."), required=False),
        name_column(
            "parent", N_("Parent"), N_("The order without which this one is not accepted."), required=False
        ),
    ),
)

MARKET = Sheet("market", N_("Market"), SETTING_COLUMNS)

SHEETS = (BIDS, UNITS, LINKS, BORDERS, CONTRACTS, BLOCK_ORDERS, MARKET)
