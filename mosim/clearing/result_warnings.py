"""What a user should know about a result, although it is valid."""

from collections.abc import Iterator

import numpy as np

from ..arrays import WH
from ..faults import Fault, Place, listed, prominent_warning, warning
from ..language import N_, tr, trn
from ..market.outcome import Outcome
from ..market.period_words import in_period
from ..result import Result

_BELOW = N_("In {when} the price in {zone} is {price:,.2f} EUR/MWh, below the price floor of {limit:,.2f}.")
_ABOVE = N_("In {when} the price in {zone} is {price:,.2f} EUR/MWh, above the price cap of {limit:,.2f}.")


def result_warnings(result: Result) -> Iterator[Fault]:
    yield from _cut_exchanges(result)
    yield from _outside_limits(result)
    yield from _stopped_early(result.outcome)
    yield from _overpaying(result)


def _cut_exchanges(result: Result) -> Iterator[Fault]:
    outcome = result.outcome
    network = result.auction.network
    asked = network.export_limit - network.import_limit
    for border, period in np.argwhere(network.is_fixed & (outcome.exchange != asked)):
        yield warning(
            Place(sheet=tr("Borders")),
            tr(
                "In {when} the bids allow only {energy:g} MWh of the {fixed:g} MWh fixed with {neighbour}.",
                when=in_period(result.settings, period),
                energy=abs(outcome.exchange[border, period]) / WH,
                fixed=abs(asked[border, period]) / WH,
                neighbour=network.neighbours[border],
            ),
        )


def _stopped_early(outcome: Outcome) -> Iterator[Fault]:
    if outcome.search and outcome.search.ended == "time":
        yield warning(
            Place(),
            tr(
                "The search was stopped by the time limit or by Cancel. "
                "The result is valid, but may not be the best."
            ),
        )
    optimum = outcome.optimum
    if optimum and optimum.is_undecided:
        yield warning(
            Place(),
            tr(
                "Not proved: the solver could not tell whether some other choices are valid. "
                "The result is valid, and the best may have up to {gap:,.2f} EUR more welfare.",
                gap=optimum.gap,
            ),
        )
    elif optimum and not optimum.is_proved:
        yield warning(
            Place(),
            tr(
                "Not proved: the search was stopped by the time limit or by Cancel. "
                "The result is valid, and the best may have up to {gap:,.2f} EUR more welfare.",
                gap=optimum.gap,
            ),
        )
    if optimum and optimum.is_hurried:
        yield warning(
            Place(),
            tr(
                "No time was left to share ties pro rata, or to take each price from the middle of its range."
            ),
        )


def _outside_limits(result: Result) -> Iterator[Fault]:
    settings = result.settings
    prices = result.outcome.prices
    for text, limit, excess in (
        (_BELOW, settings.price_floor, settings.price_floor - prices),
        (_ABOVE, settings.price_cap, prices - settings.price_cap),
    ):
        count = int(np.count_nonzero(excess > 1e-9))
        if not count:
            continue
        zone, period = np.unravel_index(np.nanargmax(excess), prices.shape)
        sentences = [
            tr(
                text,
                when=in_period(settings, period),
                zone=result.auction.zones[zone],
                price=prices[zone, period],
                limit=limit,
            )
        ]
        if count > 1:
            sentences.append(trn(count - 1, "So is {count:,} other price.", "So are {count:,} other prices."))
        sentences.append(
            tr(
                "Ramps or block orders tie the periods together, "
                "and no prices within the limits fit the result."
            )
        )
        yield prominent_warning(Place(), " ".join(sentences))


def _overpaying(result: Result) -> Iterator[Fault]:
    if result.settings.settlement == "uniform":
        return
    blocks = result.auction.blocks
    units = result.auction.units
    pays = result.accounts.buyer_prices[units.zone[blocks.unit], blocks.period]
    is_bought = ~units.sells[blocks.unit] & (result.outcome.accepted > 0)
    overpays = is_bought & (pays > blocks.price + result.settings.price_tick / 2)
    if overpays.any():
        names = listed(units.name[np.unique(blocks.unit[overpays])])
        yield warning(
            Place(), tr("Under this settlement some buyers pay more than they bid: {units}.", units=names)
        )
