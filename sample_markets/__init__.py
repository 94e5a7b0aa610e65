"""The sample markets. `tools/make_samples.py` writes the workbooks."""

from pathlib import Path
from typing import NamedTuple

from mosim.language import later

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
        later("A Spanish-style day"),
        later("8 invented agents, 80 units, two zones and every kind of condition."),
    ),
    Sample(
        "pinson", later("Pinson's auction"), later("One hour, 15 sellers and 12 buyers: the merit order.")
    ),
    Sample(
        "galiana",
        later("Galiana and Conejo's auction"),
        later("Three units and two buyers, each with several blocks."),
    ),
    Sample(
        "two_nodes_congested",
        later("Fumagalli's two nodes"),
        later("A full line splits the market into two prices."),
    ),
    Sample(
        "buyer_at_margin", later("A buyer at the margin"), later("The two price rules give different prices.")
    ),
    Sample(
        "tie_at_margin", later("A tie at the margin"), later("Three sellers at one price share pro rata.")
    ),
    Sample("negative_prices", later("Negative prices"), later("Sellers pay to produce.")),
    Sample(
        "indivisible", later("An indivisible block"), later("A block that does not fit whole is passed over.")
    ),
    Sample("ramp_up", later("A ramp"), later("A cheap unit cannot rise as fast as demand.")),
    Sample(
        "minimum_income",
        later("Minimum income"),
        later("One unit is readmitted, and one paradoxically rejected."),
    ),
    Sample(
        "scheduled_stop", later("A scheduled stop"), later("A withdrawn unit winds down over three hours.")
    ),
    Sample(
        "galiana_ramps",
        later("Optimising with ramps"),
        later("The textbook programme, with ramps from an initial output."),
    ),
    Sample(
        "galiana_minimum_output",
        later("Minimum outputs"),
        later("On/off choices leave a loss that the price does not cover."),
    ),
    Sample(
        "italian_zones",
        later("Italian-style zones"),
        later("Four zones in a loop, a national price, and two contracts."),
    ),
    Sample(
        "european_orders",
        later("Today's orders"),
        later("Scalable orders, and exclusive, linked and curtailable block orders."),
    ),
)

PRODUCERS = (
    Sample(
        "producer_two_units",
        later("A producer with two units"),
        later("Three hours and three price scenarios."),
    ),
    Sample(
        "producer_seven_units",
        later("A producer with seven units"),
        later("From an invented price history to offers in three markets."),
    ),
)
