"""The sample markets. `tools/make_samples.py` writes the workbooks."""

from pathlib import Path
from typing import NamedTuple

from mosim.language import N_

FOLDER = Path(__file__).parent
TEMPLATE = FOLDER / "template.xlsx"


class Sample(NamedTuple):
    stem: str
    title: str
    about: str

    @property
    def path(self) -> Path:
        return FOLDER / f"{self.stem}.xlsx"


SAMPLES = (
    Sample(
        "spanish_day",
        N_("A Spanish-style day"),
        N_("8 invented agents, 80 units, two zones and every kind of condition."),
    ),
    Sample("pinson", N_("Pinson's auction"), N_("One hour, 15 sellers and 12 buyers: the merit order.")),
    Sample(
        "galiana",
        N_("Galiana and Conejo's auction"),
        N_("Three units and two buyers, each with several blocks."),
    ),
    Sample(
        "two_nodes_congested",
        N_("Fumagalli's two nodes"),
        N_("A full line splits the market into two prices."),
    ),
    Sample("buyer_at_margin", N_("A buyer at the margin"), N_("The two price rules give different prices.")),
    Sample("tie_at_margin", N_("A tie at the margin"), N_("Three sellers at one price share pro rata.")),
    Sample("negative_prices", N_("Negative prices"), N_("Sellers pay to produce.")),
    Sample("indivisible", N_("An indivisible block"), N_("A block that does not fit whole is passed over.")),
    Sample("ramp_up", N_("A ramp"), N_("A cheap unit cannot rise as fast as demand.")),
    Sample(
        "minimum_income",
        N_("Minimum income"),
        N_("One unit is readmitted, and one paradoxically rejected."),
    ),
    Sample("scheduled_stop", N_("A scheduled stop"), N_("A withdrawn unit winds down over three hours.")),
    Sample(
        "galiana_ramps",
        N_("Optimising with ramps"),
        N_("The textbook programme, with ramps from an initial output."),
    ),
    Sample(
        "galiana_minimum_output",
        N_("Minimum outputs"),
        N_("On/off choices leave a loss that the price does not cover."),
    ),
    Sample(
        "italian_zones",
        N_("Italian-style zones"),
        N_("Four zones in a loop, a national price, and two contracts."),
    ),
    Sample(
        "european_orders",
        N_("Today's orders"),
        N_("Scalable orders, and exclusive, linked and curtailable block orders."),
    ),
)

PRODUCERS = (
    Sample(
        "producer_two_units",
        N_("A producer with two units"),
        N_("Three hours and three price scenarios."),
    ),
    Sample(
        "producer_seven_units",
        N_("A producer with seven units"),
        N_("From an invented price history to offers in three markets."),
    ),
)
