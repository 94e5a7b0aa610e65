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
    """Return a computer's bid. The best response has nothing to answer in round 1, and bids at cost."""
    factor = 1 + MARKUP if seat.computer == "markup" else 1
    bid = at_cost(game.scenario, seat.plants, factor)
    if seat.computer == "best-response" and number > 1:
        bid = Bid(_best_response(game, seat, number), bid.terms)
    return bid.within(game.limits(seat, number))


def _best_response(game: Game, seat: Seat, number: int) -> tuple[Block, ...]:
    """Answer the rivals' bids of the last round, supposing that they make them again."""
    outlook = game.outlook(number)
    expected = game.expected(seat, number)
    plants = sorted(seat.plants, key=lambda plant: plant.cost)
    rival_blocks = list[Block]()
    for rival in game.seats:
        if rival is not seat:
            last_bid = game.entry(rival, number - 1).bid
            rival_blocks += last_bid.within(game.expected(rival, number)).blocks
    blocks = []
    for period, demand in enumerate(outlook.demand):
        prices = best_prices(
            own=[(expected[plant.name][period], plant.cost) for plant in plants],
            rivals=[(block.energy, block.price) for block in rival_blocks if block.period == period],
            demand=[(share * demand, price) for share, price in game.scenario.demand_blocks],
            is_pay_as_bid=outlook.settlement == "pay-as-bid",
        )
        for plant, price in zip(plants, prices, strict=True):
            blocks.append(Block(plant.name, period, plant.power, price))
    return tuple(blocks)


def best_prices(own: Steps, rivals: Steps, demand: Steps, is_pay_as_bid: bool) -> list[float]:
    """Return the price at which to offer each plant in one hour. `own` is in order of cost.

    The demand that the rivals leave only falls at their prices and the buyers'. So the best price to set is
    a tick under a rival's, or a buyer's own. Complex conditions are left out of account.

    A plant of 100 MWh at a cost of 10 faces a rival's 100 MWh at 30, and buyers who pay up to 100. With a
    demand of 90 it undercuts the rival. With 160 it is needed anyway, and sells 60 at the buyers' price:

    >>> best_prices([(100, 10)], [(100, 30)], [(90, 100)], is_pay_as_bid=False)
    [29.99]
    >>> best_prices([(100, 10)], [(100, 30)], [(160, 100)], is_pay_as_bid=False)
    [100]
    """

    def sales(price: float) -> list[float]:
        """Return what each plant sells if the firm sets this price."""
        left = sum(mwh for mwh, most in demand if most >= price)
        left -= sum(mwh for mwh, least in rivals if least <= price)
        sold = []
        for mwh, cost in own:
            sold.append(min(mwh, max(left, 0)) if cost < price else 0)
            left -= sold[-1]
        return sold

    def profit(price: float) -> float:
        return sum(mwh * (price - cost) for mwh, (_, cost) in zip(sales(price), own, strict=True))

    just_under_rivals = {round(price - _TICK, 2) for _, price in rivals}
    buyers_prices = {price for _, price in demand}
    # Of prices that earn the same, the lowest is taken.
    best = max(sorted(just_under_rivals | buyers_prices), key=profit)
    sold = sales(best)
    if not any(sold):
        return [cost for _, cost in own]
    marginal = max(index for index, mwh in enumerate(sold) if mwh)
    # Cheaper plants must run first, and dearer ones must not share the margin.
    below = best - _TICK if is_pay_as_bid else 0
    above = min(best + _TICK, max(buyers_prices))
    asked = [below] * marginal + [best] + [above] * (len(own) - marginal - 1)
    return [round(max(price, cost), 2) for price, (_, cost) in zip(asked, own, strict=True)]
