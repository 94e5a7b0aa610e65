"""The residual demand curve, against clearings in which the company offers otherwise."""

import os
import random

import numpy as np
import pytest

import mosim
from mosim.analysis.companies import Company
from mosim.analysis.residual_demand import residual_demand
from mosim.analysis.residual_words import residual_notes, residual_table
from mosim.arrays import UNLIMITED, WH
from mosim.faults import InputError
from tests.books import (
    SHARED,
    book_of,
    buy,
    errors,
    link,
    needs_real_data,
    random_book,
    sell,
    with_random_contracts,
    with_random_orders,
)

US = Company("Us", is_group=False)
PLENTY = 200_000
SEEDS = int(os.environ.get("MOSIM_SEEDS", "15"))


def curve_of(book, rules="simple", zone=0, period=0):
    found = residual_demand(mosim.clear(book, rules), US, period, zone)
    return found.demand.prices.tolist(), found.demand.energies.tolist()


def test_a_full_link_ends_the_demand_from_the_other_zone():
    book = book_of(
        sell("Us", 100, 10),
        buy("D", 40, 90),
        buy("P", 80, 70),
        units=[{"unit": "P", "zone": "PT"}],
        links=[link("ES", "PT", 30)],
    )
    assert curve_of(book) == ([70, 90], [70, 40, 0])


def test_a_neighbour_without_a_limit_takes_or_gives_any_energy_at_its_price():
    border = {"zone": "ES", "neighbour": "FR", "price": 50}
    book = book_of(sell("Us", 100, 10), buy("D", 40, 90), borders=[border])
    assert curve_of(book) == ([50], [np.inf, -np.inf])


def test_a_withdrawn_rival_stays_out_at_any_price():
    bids = sell("Us", 100, 30), sell("Rival", 50, 10), buy("D", 80, 90)
    book = book_of(*bids, units=[{"unit": "Rival", "variable": 60}])
    assert curve_of(book, "spanish") == ([90], [80, 0])
    assert curve_of(book, "simple") == ([10, 90], [80, 30, -50])


def test_the_companys_own_purchases_are_part_of_the_demand():
    units = [{"unit": "Plant", "agent": "Us"}, {"unit": "Shop", "agent": "Us"}]
    book = book_of(sell("Plant", 100, 10), buy("Shop", 25, 60), buy("D", 40, 90), units=units)
    found = residual_demand(mosim.clear(book), US, 0, 0)
    assert (found.demand.energies.tolist(), found.sold, found.bought) == ([65, 40, 0], 65, 25)


def test_the_table_has_a_row_for_each_range_of_prices():
    result = mosim.clear(book_of(sell("Us", 80, 40), sell("Rival", 30, 20), buy("D", 100, 90)))
    above, below, demand, supply, _ = residual_table(result, residual_demand(result, US, 0, 0))
    rows = np.column_stack([above.values, below.values, demand.values, supply.values]).tolist()
    assert rows == [[-500, 20, 100, 0], [20, 40, 70, 0], [40, 90, 70, 80], [90, 4000, -30, 80]]


def test_too_many_linked_zones_are_refused_in_words():
    links = [link("ES", f"Z{number}", 5) for number in range(12)]
    with pytest.raises(InputError, match="at most 12 linked zones"):
        curve_of(book_of(sell("Us", 9, 10), buy("D", 5, 90), links=links))


def frozen_period(result, period, left_out):
    """Return one period as bids and sheets for the simple rules. What is forced bids the floor or the cap."""
    auction, outcome, settings = result.auction, result.outcome, result.settings
    units, blocks, network, zones = auction.units, auction.blocks, auction.network, auction.zones
    bids, homes = [], []

    def add(zone, sells, wh, price=None):
        if wh > 0:
            any_price = settings.price_floor if sells else settings.price_cap
            name = f"B{len(bids)}"
            bids.append((sell if sells else buy)(name, wh / WH, any_price if price is None else price))
            homes.append({"unit": name, "zone": zones[zone]})

    for block in np.flatnonzero((blocks.period == period) & ~left_out[blocks.unit]):
        zone, sells = units.zone[blocks.unit[block]], units.sells[blocks.unit[block]]
        least, most, price = outcome.least[block], outcome.available[block], float(blocks.price[block])
        if outcome.optimum:
            gain = (outcome.optimum.balance_prices[zone, period] - price) * (1 if sells else -1)
            most = outcome.accepted[block] if gain > 0.0051 else most
            least = outcome.accepted[block] if gain < -0.0051 else least
        add(zone, sells, least)
        add(zone, sells, most - least, price)
    for unit, wh in zip(auction.orders.unit, outcome.order_energy[:, period], strict=True):
        add(units.zone[unit], units.sells[unit], wh * (not left_out[unit]))
    for zone, wh in enumerate(auction.contracted[:, period]):
        add(zone, wh > 0, abs(wh))
    for border, zone in enumerate(network.border_zone):
        price = None if network.is_fixed[border, period] else float(network.border_price[border, period])
        for sells, limits in ((True, network.import_limit), (False, network.export_limit)):
            add(zone, sells, min(limits[border, period], 3 * PLENTY * WH), price)
    capacities = np.where(network.capacity[period] == UNLIMITED, None, network.capacity[period] / WH)
    return bids, homes, [link(zones[a], zones[b], capacities[a, b]) for a, b in network.links]


def taken_at(price, zone, bids, homes, links):
    """Return what the market takes from a trader who sells and buys plenty at about this price."""
    trader = [sell("Sells", PLENTY, price + 0.001), buy("Buys", PLENTY, price - 0.001)]
    homes = [*homes, {"unit": "Sells", "zone": zone}, {"unit": "Buys", "zone": zone}]
    book = book_of(*bids, *trader, units=homes, links=links, settings={"price_tick": 0.001})
    again = mosim.clear(book, "simple")
    return again.energy("Sells")[0] - again.energy("Buys")[0]


def check_against_clearings(result, company, period, zone, prices):
    units = result.auction.units
    own = company.units(result.auction) & units.sells & (units.zone == zone)
    market = frozen_period(result, period, left_out=own)
    curve = residual_demand(result, company, period, zone).demand
    for price in prices:
        least, most = np.clip(curve.range_at(price), -PLENTY, PLENTY)
        assert least == most == pytest.approx(taken_at(price, result.auction.zones[zone], *market), abs=1e-5)


def check_cleared_point(result, company, period, zone):
    found = residual_demand(result, company, period, zone)
    if np.isnan(found.price):
        return
    # Under last-sell, the price may lie below every price that fits the quantities.
    fitting = found.price if result.outcome.optimum else result.outcome.lowest[zone, period]
    for curve, price in ((found.demand, fitting), (found.supply, found.price)):
        least, most = curve.range_at(price, slack=0.0051)
        assert least - 1e-5 <= found.sold <= most + 1e-5
    is_off_the_curve = found.demand.range_at(found.price, slack=0.0051)[0] > found.sold + 1e-5
    assert is_off_the_curve == ("below the curve" in residual_notes(result, company, zone, found)[-1])
    if is_off_the_curve:
        assert not result.outcome.optimum and result.settings.price_rule == "last-sell"


def cleared(seed, rules):
    book = random_book(seed, conditions=rules != "simple", most_periods=3)
    if rules == "european":
        book = with_random_orders(book, seed)
    if seed % 4 == 1:
        book = book.with_setting("price_rule", "midpoint")
    book = with_random_contracts(book, seed) if seed % 3 == 0 else book
    try:
        return None if errors(book) else mosim.clear(book, rules)
    except InputError:
        return None


@pytest.mark.parametrize("rules", ["simple", "spanish", "welfare", "european"])
def test_the_curve_is_what_a_clearing_takes_and_passes_through_the_cleared_point(rules):
    results = [result for seed in range(SEEDS) if (result := cleared(seed, rules))]
    assert len(results) > SEEDS / 2
    rng = random.Random(1)
    for result in results:
        company = Company(f"A{rng.randrange(3)}", is_group=False)
        places = list(np.ndindex(result.auction.periods, len(result.auction.zones)))
        for place in places:
            check_cleared_point(result, company, *place)
        check_against_clearings(result, company, *rng.choice(places), rng.sample(range(-15, 120, 10), 3))


@needs_real_data
@pytest.mark.parametrize("day", ["20250310", "20250407"])
def test_the_curve_of_a_real_days_largest_seller(day):
    result = mosim.clear(mosim.load(SHARED / "omie" / "days" / f"omie_{day}.zip"))
    units = result.auction.units
    largest = (result.accounts.energy.sum(axis=1) * units.sells).argmax()
    company = Company(units.group[largest], is_group=True)
    for place in np.ndindex(result.auction.periods, len(result.auction.zones)):
        check_cleared_point(result, company, *place)
    for zone in range(len(result.auction.zones)):
        check_against_clearings(result, company, 19, zone, [-0.005, 40.005, 130.005])
