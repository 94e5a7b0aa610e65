"""The sample markets. `tools/make_samples.py` writes the workbooks."""

from pathlib import Path
from typing import NamedTuple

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
        "A Spanish-style day",
        "8 invented agents, 80 units, two zones and every kind of condition.",
    ),
    Sample("pinson", "Pinson's auction", "One hour, 15 sellers and 12 buyers: the merit order."),
    Sample(
        "galiana", "Galiana and Conejo's auction", "Three units and two buyers, each with several blocks."
    ),
    Sample("two_nodes_congested", "Fumagalli's two nodes", "A full line splits the market into two prices."),
    Sample("buyer_at_margin", "A buyer at the margin", "The two price rules give different prices."),
    Sample("tie_at_margin", "A tie at the margin", "Three sellers at one price share pro rata."),
    Sample("negative_prices", "Negative prices", "Sellers pay to produce."),
    Sample("indivisible", "An indivisible block", "A block that does not fit whole is passed over."),
    Sample("ramp_up", "A ramp", "A cheap unit cannot rise as fast as demand."),
    Sample("minimum_income", "Minimum income", "One unit is readmitted, and one paradoxically rejected."),
    Sample("scheduled_stop", "A scheduled stop", "A withdrawn unit winds down over three hours."),
    Sample(
        "galiana_ramps", "Optimising with ramps", "The textbook programme, with ramps from an initial output."
    ),
    Sample(
        "galiana_minimum_output",
        "Minimum outputs",
        "On/off choices leave a loss that the price does not cover.",
    ),
    Sample(
        "italian_zones", "Italian-style zones", "Four zones in a loop, a national price, and two contracts."
    ),
    Sample(
        "european_orders",
        "Today's orders",
        "Scalable orders, and exclusive, linked and curtailable block orders.",
    ),
)

PRODUCERS = (
    Sample("producer_two_units", "A producer with two units", "Three hours and three price scenarios."),
    Sample(
        "producer_seven_units",
        "A producer with seven units",
        "From an invented price history to offers in three markets.",
    ),
)
