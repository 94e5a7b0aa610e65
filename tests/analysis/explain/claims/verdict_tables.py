"""A verdict's table as it is shown, and checks that its figures are true and agree with each other."""

import datetime as dt
from decimal import Decimal

from tests.analysis.explain.claims.checking import when
from tests.analysis.explain.claims.cleared_day import WH

_SUMMER_TIME_BEGINS = dt.date(2025, 3, 30)
_SUMMER_TIME_ENDS = dt.date(2024, 10, 27)


def timed(day, period):
    minutes = period * day.settings.period_minutes
    if day.settings.date == _SUMMER_TIME_BEGINS and minutes >= 120:
        minutes += 60
    if day.settings.date == _SUMMER_TIME_ENDS and minutes >= 180:
        minutes -= 60
    return f"{when(day, period)} ({minutes // 60 % 24:02}:{minutes % 60:02})"


def label_of(unit):
    return f"{unit.plant} ({unit.name})" if unit.plant not in ("", unit.name) else unit.name


class ShownTable:
    """Each check ticks off its rows. `done` fails if a row is left that nothing has checked."""

    def __init__(self, verdict):
        cells = [row.cells() for row in verdict.table.rows]
        self.title = verdict.table.title()
        self.figures = {label: Decimal(figure.replace(",", "")) for label, figure, _ in cells}
        self._unchecked = {label: measure for label, _, measure in cells}
        assert len(self.figures) == len(cells) <= 8

    def __contains__(self, label):
        return label in self.figures

    def done(self, title=""):
        assert (self._unchecked, self.title) == ({}, title)

    def take(self, label, measure):
        assert self._unchecked.pop(label) == measure
        return self.figures[label]

    def last_digit(self, label):
        return 10.0 ** self.figures[label].as_tuple().exponent

    def rounds(self, label, value, measure):
        shown = self.take(label, measure)
        assert abs(float(shown) - value) <= self.last_digit(label) / 2 + 1e-4 * self.last_digit(label) + 1e-7
        return shown

    def price(self, label, price):
        shown = self.take(label, "EUR/MWh")
        assert abs(float(shown) - price) < 1e-6 and self.last_digit(label) <= 0.01
        return shown

    def energies(self, wh_by_label):
        shown = [self.rounds(label, wh / WH, "MWh") for label, wh in wh_by_label.items()]
        assert len({0, *shown}) == len({0, *wh_by_label.values()}), "rounding hides a difference"

    def money(self, label, amount):
        shown = self.rounds(label, amount, "EUR")
        assert self.last_digit(label) == 1 or abs(amount) < 0.5
        assert shown or abs(amount) < 0.005

    def amounts(self, needed, available):
        """Each is a label and an amount. Return what the second shows above the first."""
        spare = -self.rounds(*needed, "EUR") + self.rounds(*available, "EUR")
        exact = available[1] - needed[1]
        assert self.last_digit(needed[0]) == 1 or abs(exact) < 1, "euros should be whole"
        assert spare * Decimal(exact) > 0 or abs(exact) < 2e-6, "rounding hides a difference"
        return spare

    def balance(self, needed, available):
        spare = self.amounts(needed, available)
        assert self.take("Short by" if spare < 0 else "To spare", "EUR") == abs(spare)
        return spare
