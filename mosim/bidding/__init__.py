"""A producer's optimal offers in the day-ahead, AGC and balancing markets, under uncertain prices.

    study = bidding.load("producer.xlsx")
    offers = bidding.optimise(study)
    bidding.export(offers, "offers.xlsx")
    book = bidding.submit(offers, mosim.load("day.xlsx"))

The names here are the whole Python interface. The modules are internal.
"""

from .offers import Offers
from .report import export
from .run import optimise
from .study import Study
from .submission import submit
from .trial import back_test
from .workbook import load

__all__ = ["Offers", "Study", "back_test", "export", "load", "optimise", "submit"]
