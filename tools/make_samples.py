"""Write the workbooks of sample_markets: python tools/make_samples.py"""

from pathlib import Path

from newer_orders import european_orders, italian_zones
from spanish_day import spanish_day

import mosim
from mosim.files.book_writer import save_book
from mosim.files.template import template
from mosim_samples import SAMPLES, TEMPLATE

CASES = Path(__file__).parents[1] / "tests" / "cases"

CREDITS = {
    "pinson": "The bids are those of Pierre Pinson's lecture on day-ahead market clearing.",
    "galiana": "The bids are those of Galiana and Conejo's auction example, with two misprints mended.",
    "galiana_ramps": "The bids are those of Galiana and Conejo. The unit data are invented.",
    "galiana_minimum_output": "The bids are those of Galiana and Conejo. The unit data are invented.",
    "two_nodes_congested": "The bids are invented so as to give the results of Fumagalli's two-node example.",
}


def sample_book(sample):
    if sample.stem == "spanish_day":
        return spanish_day()
    invented = {"european_orders": european_orders, "italian_zones": italian_zones}
    book = invented[sample.stem]() if sample.stem in invented else mosim.load(CASES / f"{sample.stem}.xlsx")
    book = book.with_setting("name", sample.title)
    if sample.stem.startswith("galiana_"):
        book = book.with_setting("rules", "welfare")
    return book.with_note(f"{sample.about} {CREDITS.get(sample.stem, 'The bids are invented.')}")


if __name__ == "__main__":
    for sample in SAMPLES:
        save_book(sample_book(sample), sample.path)
    save_book(template(), TEMPLATE)
