"""The computer's ways of bidding. Like a team, it knows the forecasts but not how a round will turn out."""

from collections.abc import Sequence

from ..language import N_
from .bids import Bid, Block, at_cost
from .game import Game, Seat

COMPUTERS = {
    "cost": N_("Computer, at cost"),
    "markup": N_("Computer, with a mark-up"),
    "best-response": N_("Computer, best response"),
}
MARKUP = 0.25
_TICK = 0.01

Steps = Sequence[tuple[float, float]]
"""MWh, each with its price."""


def computer_bid(game: Game, seat: Seat, number: int) -> Bid:
    bid = at_cost(game.scenario, seat.plants, 1 + MARKUP * (seat.computer == "markup"))
    if seat.computer == "best-response" and number > 1:
        bid = Bid(_response(game, seat, number), bid.terms)
    return bid.within(game.limits(seat, number))


def _response(game: Game, seat: Seat, number: int) -> tuple[Block, ...]:
    """Answer the rivals' bids of the last round, supposing that they make them again."""
    outlook, expected = game.outlook(number), game.expected(seat, number)
    plants = sorted(seat.plants, key=lambda plant: plant.cost)
    theirs = [
        block
        for rival in game.seats
        if rival is not seat
        for block in game.entry(rival, number - 1).bid.within(game.expected(rival, number)).blocks
    ]
    blocks = []
    for period, demand in enumerate(outlook.demand):
        prices = best_prices(
            [(expected[plant.name][period], plant.cost) for plant in plants],
            [(block.energy, block.price) for block in theirs if block.period == period],
            [(share * demand, price) for share, price in game.scenario.demand_blocks],
            outlook.settlement == "pay-as-bid",
        )
        blocks += [
            Block(own.name, period, own.power, price) for own, price in zip(plants, prices, strict=True)
        ]
    return tuple(blocks)


def best_prices(own: Steps, rivals: Steps, demand: Steps, is_pay_as_bid: bool) -> list[float]:
    """Return the price at which to offer each plant in one hour. `own` is in order of cost.

    The demand that the rivals leave only falls at their prices and the buyers'. So the best price to set is
    a tick under a rival's, or a buyer's own. Complex conditions are left out of account.
    """

    def sales(price: float) -> list[float]:
        left = sum(mwh for mwh, most in demand if most >= price)
        left -= sum(mwh for mwh, least in rivals if least <= price)
        sold = []
        for mwh, cost in own:
            sold.append(min(mwh, max(left, 0)) if cost < price else 0)
            left -= sold[-1]
        return sold

    def profit(price: float) -> float:
        return sum(mwh * (price - cost) for mwh, (_, cost) in zip(sales(price), own, strict=True))

    best = max(sorted({round(price - _TICK, 2) for _, price in rivals} | {p for _, p in demand}), key=profit)
    sold = sales(best)
    if not any(sold):
        return [cost for _, cost in own]
    last = max(index for index, mwh in enumerate(sold) if mwh)
    # Cheaper plants must run first, and dearer ones must not share the margin.
    below = best - _TICK if is_pay_as_bid else 0
    ceiling = max(price for _, price in demand)
    asked = [below] * last + [best] + [min(best + _TICK, ceiling)] * (len(own) - last - 1)
    return [round(max(price, cost), 2) for price, (_, cost) in zip(asked, own, strict=True)]
