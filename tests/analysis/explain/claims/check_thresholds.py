"""Checkers of "What would it have taken?". Each figure is bid, in a book that is typed afresh here."""

import mosim
from mosim.market import schema
from mosim.sheets.table import Table
from tests.analysis.explain.claims.checking import checks, eur, mwh, near, per_mwh, when
from tests.analysis.explain.claims.cleared_day import WH, Day, kind
from tests.analysis.explain.claims.verdict_tables import ShownTable, label_of, timed


def _typed_bids(day, price_of):
    rows = [
        {
            "unit": block.unit.name,
            "side": block.unit.side,
            "period": block.period + 1,
            "block": block.position + 1,
            "energy": block.energy / WH,
            "price": round(price_of(block), 9),
            "minimum": block.minimum / WH or None,
            "indivisible": "yes" if block.indivisible else None,
            "stop": "yes" if block.stop else None,
        }
        for block in day.blocks
    ]
    return Table.from_rows(schema.BIDS, rows)


def _within_limits(day, price):
    return min(max(price, day.settings.price_floor), day.settings.price_cap)


def _pushed_price(day, lever, value, block):
    """The blocks of a bid stay in their order, a tick apart."""
    if (block.unit.name, block.period) != (lever.unit, lever.period.index):
        return block.price
    if value == day.bid(block.unit, block.period)[lever.position].price:
        return block.price
    places = (block.position - lever.position) * (1 if block.sells else -1)
    limit = _within_limits(day, value + places * day.settings.price_tick)
    return value if not places else max(block.price, limit) if places > 0 else min(block.price, limit)


def _book_with(day, lever, value):
    book, unit, terms = day.result.book, day.named[lever.unit], {}
    if kind(lever) == "BlockPrice":
        return book.with_table(_typed_bids(day, lambda block: _pushed_price(day, lever, value, block)))
    if kind(lever) == "AllPrices":
        bids = _typed_bids(day, lambda b: _within_limits(day, b.price + value) if b.unit is unit else b.price)
        orders = book.block_orders
        rows = [row for row, name in enumerate(orders["unit"]) if name == unit.name]
        prices = [round(_within_limits(day, orders["price"][row] + value), 9) for row in rows]
        book = book.with_table(bids).with_table(orders.with_cells("price", rows, prices))
        terms = {"fixed": 0, "variable": 0} if lever.without_terms else {}
    elif kind(lever) == "VariableTerm":
        terms = {"variable": value}
    else:
        terms = {"fixed": value} | ({"variable": 0} if lever.without_variable else {})
    for key, term in terms.items():
        book = book.with_table(book.units.with_cells(key, [unit.row], [term]))
    return book


def bid(day, lever, value):
    """Return the Wh that the bid wins, or None if the market cannot be cleared."""
    if (lever, value) not in day.remembered:
        day.remembered[lever, value] = _bid(day, lever, value)
    return day.remembered[lever, value]


def _cleared_with(day, lever, value):
    result = mosim.clear(
        _book_with(day, lever, value),
        day.rules,
        price_rule=day.settings.price_rule,
        search_iterations=day.result.search_iterations,
    )
    return Day(result)


def _bid(day, lever, value):
    try:
        return _won(_cleared_with(day, lever, value), lever)
    except mosim.InputError:
        return None


def _won(day, lever):
    unit = day.named[lever.unit]
    if kind(lever) == "BlockPrice":
        return day.bid(unit, lever.period.index)[lever.position].got
    if not unit.blocks:
        return sum(sum(order.got) for order in unit.orders)
    return 0 if unit.withdrawn else sum(unit.output)


def _to_the_kwh(wh):
    return mwh(round(wh / 1000) * 1000 if wh > 500 else wh)


def _subject(day, lever):
    if kind(lever) == "BlockPrice":
        block = day.bid(day.named[lever.unit], lever.period.index)[lever.position]
        return f"Block {block.number} in {when(day, block.period)}"
    if getattr(lever, "without_terms", False):
        return f"Without its income terms, {lever.unit}"
    if getattr(lever, "without_variable", False):
        return f"Without its variable term, {lever.unit}"
    return lever.unit


def _change(day, lever):
    if kind(lever) == "BlockPrice":
        return f"Changing only the price of {_subject(day, lever).lower()}"
    if getattr(lever, "without_terms", False):
        return f"Dropping the income terms of {lever.unit} and changing its prices"
    if getattr(lever, "without_variable", False):
        return f"Dropping the variable term of {lever.unit} and changing its fixed term"
    figure = {"AllPrices": "prices", "VariableTerm": "variable term", "FixedTerm": "fixed term"}[kind(lever)]
    return f"Changing only the {figure} of {lever.unit}"


def _setting(day, lever, value):
    match kind(lever):
        case "BlockPrice":
            return f"at {per_mwh(value)}"
        case "VariableTerm":
            return f"with a variable term of {per_mwh(value)}"
        case "FixedTerm":
            return f"with a fixed term of {eur(value)}"
    if value == 0:
        return "with its prices as they are"
    unit = day.named[lever.unit]
    shifted = [round(own.price + value, 9) for own in (*unit.blocks, *unit.orders)]
    is_stopped = any(price != _within_limits(day, price) for price in shifted)
    way, limit = ("lower", " or at the floor") if value < 0 else ("higher", " or at the cap")
    return f"with all its prices {per_mwh(abs(value))} {way}{limit * is_stopped}"


@checks("Turn")
def turn(claim, about):
    day, lever = about.day, claim.lever
    step = 1 if kind(lever) == "FixedTerm" else day.settings.price_tick
    assert abs(claim.accepted_at - claim.rejected_at) <= step * 1.5 or about.also_told("TimeRanOut")
    if not about.also_told("Estimate"):
        assert bid(day, lever, claim.accepted_at) == near(claim.energy, 50) and claim.energy
        assert bid(day, lever, claim.rejected_at) == (None if claim.is_refused else 0)
    otherwise = "the market could not be cleared" if claim.is_refused else "not"
    return (
        f"{_subject(day, lever)} would be accepted, for {_to_the_kwh(claim.energy)}, "
        f"{_setting(day, lever, claim.accepted_at)}, "
        f"and {otherwise} {_setting(day, lever, claim.rejected_at)}."
    )


@checks("StillAccepted")
def still_accepted(claim, about):
    day, lever = about.day, claim.lever
    assert claim.energy and (
        about.also_told("Estimate") or bid(day, lever, claim.value) == near(claim.energy, 50)
    )
    setting = _setting(day, lever, claim.value)
    return f"{_subject(day, lever)} would still be accepted, for {_to_the_kwh(claim.energy)}, {setting}."


@checks("NoTrialAccepted")
def no_trial_accepted(claim, about):
    day, lever, values = about.day, claim.lever, sorted(set(claim.values))
    if not about.also_told("Estimate"):
        for value in {values[0], values[-1], *values[:: max(len(values) // 3, 1)]}:
            assert not bid(day, lever, value)
    if len(values) == 1:
        return f"{_subject(day, lever)} is not accepted {_setting(day, lever, values[0])}."
    lowest, highest = _setting(day, lever, values[0]), _setting(day, lever, values[-1])
    return (
        f"{_change(day, lever)} was not enough in any of {len(values):,} trials: not {lowest}, not {highest},"
    )


@checks("TrialsRefused")
def trials_refused(claim, about):
    if not about.also_told("Estimate"):
        for value in (claim.values[0], claim.values[-1]):
            assert bid(about.day, claim.lever, value) is None
    return ["could not be cleared", _setting(about.day, claim.lever, claim.values[0])]


@checks("StopStillSells")
def stop_still_sells(claim, about):
    if not about.also_told("Estimate"):
        unit = _cleared_with(about.day, claim.lever, claim.value).named[claim.lever.unit]
        assert unit.withdrawn
        assert sum(block.got for block in unit.blocks if block.stop) == near(claim.energy, 50)
    setting = _setting(about.day, claim.lever, claim.value)
    return f"stop, which sells {_to_the_kwh(claim.energy)} {setting}, although"


@checks("NoConditionLeft")
def no_condition_left(claim, about):
    day, lever = about.day, claim.lever
    as_bid = day.named[lever.unit]
    unit = _cleared_with(day, lever, claim.value).named[lever.unit]
    assert as_bid.fixed or as_bid.variable
    assert not (unit.fixed or unit.has_minimum_income or unit.withdrawn)
    assert day.rules == "spanish" or not any(block.minimum for block in unit.blocks)
    return f"{_setting(day, lever, claim.value)} its bid has no income condition"


@checks("WorseBidHelps")
def worse_bid_helps(claim, about):
    day, lever = about.day, claim.lever
    assert kind(lever) in ("BlockPrice", "AllPrices")
    if not about.also_told("Estimate"):
        assert bid(day, lever, claim.accepted_at) and not bid(day, lever, claim.rejected_at)
    assert (claim.accepted_at > claim.rejected_at) == day.named[lever.unit].sells
    return (
        "a higher price that helps" if claim.accepted_at > claim.rejected_at else "a lower price that helps"
    )


@checks("OtherBlocksMove")
def other_blocks_move(claim, about):
    day, lever = about.day, claim.lever
    others = [b for b in day.bid(day.named[lever.unit], lever.period.index) if b.position != lever.position]
    assert any(_pushed_price(day, lever, claim.value, block) != near(block.price, 1e-9) for block in others)
    return "Other blocks of its bid move with it"


@checks("DiffersFromResult")
def differs_from_result(claim, about):
    day, lever = about.day, claim.lever
    as_bid = _book_with(day, lever, claim.value).auction
    assert as_bid.blocks.price.tolist() == [block.price for block in day.blocks]
    assert as_bid.units.fixed.tolist() == [unit.fixed for unit in day.units]
    assert as_bid.units.variable.tolist() == [unit.variable for unit in day.units]
    assert bool(_won(day, lever)) != claim.is_accepted
    if not about.also_told("Estimate"):
        assert bool(bid(day, lever, claim.value)) == claim.is_accepted
    return "is accepted when" if claim.is_accepted else "is not accepted when"


@checks("TimeRanOut")
def time_ran_out(claim, about):
    most_levers = 4
    assert about.search.elapsed >= about.search.seconds / most_levers
    assert claim.trials <= len(about.search.clearings)
    return f"ran out after {claim.trials:,} trial"


def _was_cut_short(result):
    search, optimum = result.outcome.search, result.outcome.optimum
    return (search and search.ended == "time") or (optimum and not optimum.is_proved)


@checks("Estimate")
def estimate(claim, about):
    assert any(result is None or _was_cut_short(result) for result in about.search.clearings)
    return "an estimate"


def _verdict_subject(day, lever):
    unit = day.named[lever.unit]
    if kind(lever) != "BlockPrice":
        aside = ", not counting its block orders," * bool(unit.blocks and unit.orders)
        return _subject(day, lever).removesuffix(unit.name) + label_of(unit) + aside
    block = day.bid(unit, lever.period.index)[lever.position]
    return f"In {timed(day, block.period)}, block {block.number} of {label_of(unit)}"


def _turn_table(claim, about, table):
    day, lever = about.day, claim.lever
    unit = day.named[lever.unit]
    title, measure, as_bid = {
        "AllPrices": ("Change in all its prices", "EUR/MWh", None),
        "VariableTerm": ("Variable term", "EUR/MWh", unit.variable),
        "FixedTerm": ("Fixed term", "EUR", unit.fixed),
        "BlockPrice": ("Price of the block", "EUR/MWh", None),
    }[kind(lever)]
    if kind(lever) == "BlockPrice":
        as_bid = day.bid(unit, lever.period.index)[lever.position].price
    if as_bid is not None:
        assert float(table.take("As bid", measure)) == near(as_bid)
    assert float(table.take("Accepted at", measure)) == near(claim.value)
    for label, outcome in (("Not accepted at", 0), ("No result at", None)):
        if label in table:
            value = float(table.take(label, measure))
            assert claim.is_estimate or bid(day, lever, value) == outcome
    return title


@checks("SearchVerdict")
def search_verdict(claim, about):
    day, lever, finding, table = about.day, claim.lever, claim.finding.name, ShownTable(claim)
    subject, title = _verdict_subject(day, lever), ""
    assert claim.is_estimate == bool(about.also_told("Estimate")) == claim.text().startswith("An estimate: ")
    assert finding.endswith("AFTER_ALL") == bool(about.also_told("DiffersFromResult"))
    if finding == "NO_TIME":
        assert not about.search.clearings
        words = "The time ran out before the first trial"
    elif finding.endswith("AFTER_ALL"):
        (differs,) = about.also_told("DiffersFromResult")
        assert differs.lever == lever
        words = f"{subject} is {'' if differs.is_accepted else 'not '}accepted as it stands"
    elif finding.startswith("NO_WAY_IN"):
        assert not _won(day, lever)
        assert all(
            _won(day, found.lever) for found in about.also_told("Turn") + about.also_told("StillAccepted")
        )
        assert table.take("Trials", "") == sum(len(no.values) for no in about.also_told("NoTrialAccepted"))
        ending = ", but the time ran out" if about.also_told("TimeRanOut") else ": the search found no change"
        words = f"{subject} stayed out{ending}"
    else:
        energy = float(table.take("Energy accepted", "MWh")) * WH
        within = table.last_digit("Energy accepted") * WH / 2 + 50
        assert energy and (claim.is_estimate or bid(day, lever, claim.value) == near(energy, within))
        title = _turn_table(claim, about, table) if table.title else ""
        still = "still " * bool(_won(day, lever))
        words = f"{subject} would {still}be accepted {_setting(day, lever, claim.value)}."
    table.done(title)
    return words
