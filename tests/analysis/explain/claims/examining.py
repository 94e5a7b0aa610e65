"""Ask for every explanation of a result, and hand each claim to its checker."""

from functools import lru_cache
from types import SimpleNamespace
from unittest import mock

from mosim.analysis.explain import trials
from mosim.analysis.explain.blocks import block_claims
from mosim.analysis.explain.incomes import income_label
from mosim.analysis.explain.order_verdicts import order_verdict
from mosim.analysis.explain.periods import period_claims
from mosim.analysis.explain.price_verdicts import price_verdict
from mosim.analysis.explain.reasons import block_labels
from mosim.analysis.explain.threshold import SECONDS, threshold
from mosim.analysis.explain.units import unit_claims
from mosim.analysis.explain.verdicts import bid_verdict, block_verdict, unit_verdicts
from mosim.analysis.playback import Playback
from mosim.clearing.run import clear_like
from tests.analysis.explain.claims import (
    check_bid_verdicts,  # noqa: F401
    check_blocks,  # noqa: F401
    check_day_verdicts,  # noqa: F401
    check_periods,  # noqa: F401
    check_steps,  # noqa: F401
    check_thresholds,  # noqa: F401
    check_ties,  # noqa: F401
    check_units,  # noqa: F401
)
from tests.analysis.explain.claims.checking import CHECKERS, About
from tests.analysis.explain.claims.cleared_day import Day, kind


class Examiner:
    """`met` collects the claims that have passed."""

    def __init__(self, result, met):
        self.result, self.met = result, met
        self.day = Day(result)
        self.playback = Playback(result)
        self.frames = lru_cache(maxsize=8)(lambda index: Day(self.playback.frame(index)))

    def about(self, **subject):
        return About(self.day, frames=self.frames, **subject)

    def check(self, paragraphs, about):
        about.told = tuple(claim for paragraph in paragraphs for claim in paragraph)
        for claim in about.told:
            try:
                words = CHECKERS[kind(claim)](claim, about)
                text = claim.text()
                for wanted in [words] if isinstance(words, str) else words:
                    assert wanted in text, f"it should say: {wanted}"
            except AssertionError as error:
                subject = about.block or about.unit
                error.add_note(f"{claim!r}\nabout {subject and subject.index}, in period {about.period}:")
                error.add_note(" ".join(other.text() for other in about.told))
                raise
            self.met.add(claim)

    def everything(self):
        self.labels(self.day)
        self.blocks(self.day.blocks)
        self.units(self.day.units)
        self.periods()
        self.steps(range(len(self.playback.steps)))

    def labels(self, day):
        labels, which = block_labels(day.result)
        for block, index in zip(day.blocks, which.tolist(), strict=True):
            self.check([[labels[index]]], About(day, block=block))

    def blocks(self, blocks):
        for block in blocks:
            about = self.about(block=block, unit=block.unit, period=block.period)
            self.check(block_claims(self.result, block.index), about)
            self.check([[block_verdict(self.result, block.index)]], about)

    def units(self, units):
        for unit in units:
            self.check(unit_claims(self.result, unit.index), self.about(unit=unit))
            if label := income_label(self.result, unit.index):
                self.check([[label]], self.about(unit=unit))
            self.verdicts_on(unit)

    def verdicts_on(self, unit):
        on_orders = [order_verdict(self.result, order.index) for order in unit.orders]
        self.check([unit_verdicts(self.result, unit.index), on_orders], self.about(unit=unit))
        for period in range(self.day.periods):
            if verdict := bid_verdict(self.result, unit.index, period):
                self.check([[verdict]], self.about(unit=unit, period=period))

    def periods(self):
        for period in range(self.day.periods):
            paragraphs = period_claims(self.result, period)
            for paragraph in paragraphs:
                self.check([paragraph], self.about(period=period))
            for zone in range(len(self.day.zones)):
                about = self.about(period=period, zones=frozenset([zone]), details=paragraphs)
                self.check([[price_verdict(self.result, period, zone)]], about)

    def steps(self, indices):
        for index in indices:
            self.check([self.playback.claims(index)], self.about(step=index))

    def threshold(self, unit, block, seconds=SECONDS):
        search = SimpleNamespace(seconds=seconds, clearings=[])

        def clear_and_note(*arguments):
            search.clearings.append(None)
            search.clearings[-1] = clear_like(*arguments)
            return search.clearings[-1]

        started = trials.time.monotonic()
        with mock.patch.object(trials, "clear_like", clear_and_note):
            answer = threshold(self.result, unit.index, block and block.index, for_unit=True, seconds=seconds)
        search.elapsed = trials.time.monotonic() - started
        if answer:
            self.check([*answer.paragraphs, [answer.verdict]], self.about(unit=unit, search=search))
