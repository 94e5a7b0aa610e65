"""A producer's optimal offers in the day-ahead, AGC and balancing markets, under uncertain prices.

    study = bidding.load("producer.xlsx")
    offers = bidding.optimise(study)
    bidding.export(offers, "offers.xlsx")
    book = bidding.submit(offers, mosim.load("day.xlsx"))

AGC is automatic generation control: a plant is paid to keep a band of power ready for regulation.

The names here are the whole Python interface. The modules are internal, and `run` takes a study through them:

    workbook, sheets, settings, study, checks       read and check what the producer typed
    scenarios                                       take the price scenarios as they are given, or else
    history, forecast, arima, sampling, reduction   draw them from a history of prices
    plants, tree, problem, model                    state what is to be optimised
    tangents, search, methods                       solve it
    curves, offers, tables, report, submission      show the offers, or submit them to a market

`sweeps` and `back_testing` optimise many times: with other settings, and for past days.
"""

from .back_testing import back_test
from .offers import Offers
from .report import export
from .run import optimise
from .study import Study
from .submission import submit
from .workbook import load

__all__ = ["Offers", "Study", "back_test", "export", "load", "optimise", "submit"]
