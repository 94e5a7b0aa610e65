"""Checkers of the verdicts on a block, on a unit's period and on its day."""

import math

from tests.analysis.explain.claims.check_blocks import meets_a_bid, reason_holds
from tests.analysis.explain.claims.checking import checks
from tests.analysis.explain.claims.cleared_day import WH
from tests.analysis.explain.claims.verdict_tables import ShownTable, label_of, timed

_LOSSES = {
    # By cause: its words, the label of its row, and the short reasons that bear it out.
    "PRICE": ("it {asked} {more} than the price", "Lost on price", ()),
    "TIE": ("it tied with other bids at the margin", "Left at the margin", ("SHARED",)),
    "NOT_NEEDED": ("it was at the margin, where no more", "Left at the margin", ("IN_PART", "NOT_NEEDED")),
    "SUPPLY_RAN_OUT": ("the supply at or below its price ran out", "No supply", ("SUPPLY_RAN_OUT",)),
    "LINK_FULL": ("a full link kept out the supply", "No supply", ("LINK_FULL",)),
    "NO_TRADE": ("nothing traded in its zone.", "No trade", ("NO_TRADE",)),
    "OTHER_SIDE_OUT": ("nothing traded in its zone, although a bid met its price", "No trade", ()),
    "RAMP": ("a ramp held it back", "Held back by a ramp", ("RAMP", "HELD_BY_RAMP")),
    "PASSED_OVER": ("the unit's indivisible block did not", "Kept out by indivisibility", ("PASSED_OVER",)),
    "INDIVISIBLE": ("indivisible energy was left out", "Kept out by indivisibility", ("INDIVISIBLE_OUT",)),
    "OTHER_LIMIT": ("the unit's {limit} held it back", "Cut by a limit", ("OTHER_LIMIT",)),
    "CUT_KEPT": ("an earlier cut was kept", "Cut by a limit", ("CUT_KEPT",)),
    "SWITCHED_OFF": ("the unit was switched off", "Unit off", ("SWITCHED_OFF",)),
    "CANNOT_RUN": ("the unit offered less than its Min power", "Unit off", ("CANNOT_RUN",)),
    "UNKNOWN": ("no reason was found", "No reason found", ("UNEXPLAINED",)),
}


def _in_its_words(about, text, limit=""):
    if about.unit.sells:
        return text.format(sold="sold", asked="asked", more="more", less="less", limit=limit)
    return text.format(sold="bought", asked="bid", more="less", less="more", limit=limit)


def subject(about):
    """`about.period` is None for the whole day."""
    name = label_of(about.unit)
    if about.block:
        return f"In {timed(about.day, about.period)}, block {about.block.number} of {name}"
    if about.period is None:
        return f"Not counting its block orders, {name}" if about.unit.orders else name
    aside = "not counting its block orders, " * bool(about.unit.orders)
    return f"In {timed(about.day, about.period)}, {aside}{name}"


def _blocks(about):
    blocks = [about.block] if about.block else about.unit.blocks
    return [block for block in blocks if block.energy and about.period in (None, block.period)]


def _block_prices(table, block):
    own = table.price("Asks" if block.sells else "Its bid", block.price)
    return None if math.isnan(block.market) else abs(table.price("Market price", block.market) - own)


def nearest_miss(day, table, blocks, names_its_period=True):
    nearest = max(blocks, key=lambda block: block.gain)
    gap = _block_prices(table, nearest)
    assert table.price("Too high by" if nearest.sells else "Too low by", -nearest.gain) == gap > 0
    table.done(f"Nearest in {timed(day, nearest.period)}" if names_its_period else "")


def _offered_and_won(about):
    blocks = _blocks(about)
    labels = ("Offered", "Sold") if about.unit.sells else ("Bid for", "Bought")
    return dict(zip(labels, (sum(b.energy for b in blocks), sum(b.got for b in blocks)), strict=True))


def _paid_for(day, block):
    if not block.sells:
        return day.result.accounts.buyer_prices[block.zone, block.period]
    return block.price if day.settings.settlement == "pay-as-bid" else block.market


def _plain_table(about, table):
    day, unit, blocks = about.day, about.unit, _blocks(about)
    table.energies(_offered_and_won(about))
    if len(blocks) == 1:
        _block_prices(table, blocks[0])
    elif "Earns" in table:
        energies = [block.got for block in unit.blocks]
        assert about.period is None
        asked, earned = day.asks(unit, energies), day.earns(unit, energies)
        assert table.amounts(("Asks for that", asked), ("Earns", earned)) >= 0
    elif any(block.got for block in blocks):
        amount = sum(_paid_for(day, block) * block.got for block in blocks if block.got) / WH
        table.money("Receives" if unit.sells else "Pays", amount)
    table.done()


@checks("OfferedNothing")
def offered_nothing(claim, about):
    assert not _blocks(about)
    ShownTable(claim).done()
    return f"{subject(about)} {'offered' if about.unit.sells else 'bid for'} no energy."


@checks("WonAll")
def won_all(claim, about):
    blocks = _blocks(about)
    assert blocks and all(block.got == block.energy for block in blocks)
    words, holds = {
        "BETTER_THAN_PRICE": ("it {asked} {less} than the price", lambda b: b.gain > 0),
        "NO_WORSE_THAN_PRICE": ("it {asked} no {more} than the price", lambda b: b.gain >= 0),
        "AT_MARGIN": ("it was at the margin, and all", lambda b: b.gain == 0),
        "WITHIN_A_TICK": (
            "it was in merit or at the margin, before",
            lambda b: b.gain >= -about.day.rounding,
        ),
        "STOP": ("a scheduled stop stays in", lambda b: b.stop and b.unit.withdrawn),
    }[claim.cause.kind.name]
    assert all(map(holds, blocks))
    _plain_table(about, ShownTable(claim))
    won = "sold all it offered" if about.unit.sells else "bought all it bid for"
    return f"{subject(about)} {won}: {_in_its_words(about, words)}"


@checks("WonAgainstItsPrice")
def won_against_its_price(claim, about):
    day, table = about.day, ShownTable(claim)
    block = next(block for block in _blocks(about) if block.got and block.gain < -day.rounding)
    words, reason = {
        "MINIMUM": ("a minimum held it in", "AT_MINIMUM"),
        "FORCED_BY_RAMP": ("a ramp forced it in", "FORCED_BY_RAMP"),
        "UNKNOWN": ("no reason was found", "UNEXPLAINED"),
    }[claim.cause.kind.name]
    assert reason_holds(day, block, reason)
    _block_prices(table, block)
    table.energies({"Forced in": block.got})
    table.done(f"For example in {timed(day, block.period)}" if about.period is None else "")
    sentence = _in_its_words(about, "{sold} energy for which it {asked} {more} than the price")
    return f"{subject(about)} {sentence}: {words}"


def _causes_of(day, block):
    """Return every cause that is true of a block that was not accepted whole."""
    assert block.stop or not block.unit.withdrawn
    key = ("causes", block.index)
    if key not in day.remembered:
        day.remembered[key] = {cause for cause in _LOSSES if _is_cause(day, block, cause)}
    return day.remembered[key]


def _is_cause(day, block, cause):
    _, label, reasons = _LOSSES[cause]
    if cause == "PRICE":
        return block.gain < 0
    if cause == "OTHER_SIDE_OUT":
        return math.isnan(block.market) and meets_a_bid(day, block)
    is_possible = {
        "Left at the margin": abs(block.gain) <= day.rounding,
        "No supply": block.gain > 0,
        "No trade": math.isnan(block.market),
    }.get(label, True)
    return is_possible and any(reason_holds(day, block, reason) for reason in reasons)


def _why(claim, about, losses, of_all, of_most):
    """`losses` has a block and a weight for each loss. Return the words that should follow the colon."""
    day = about.day
    total = sum(weight for _, weight in losses)
    assert total
    if claim.cause is None:
        for cause in _LOSSES:
            assert 2 * sum(weight for block, weight in losses if _causes_of(day, block) == {cause}) <= total
        return f"{of_all}there were several causes"
    cause = claim.cause.kind.name
    explained = [(block, weight) for block, weight in losses if cause in _causes_of(day, block)]
    if cause == "OTHER_LIMIT":
        limit = claim.cause.limit
        explained = [(b, w) for b, w in explained if day.cut_in_force(b.unit, b.period).cause == limit]
    share = sum(weight for _, weight in explained)
    assert share == total if claim.is_only_cause else 2 * share > total
    words = _in_its_words(about, _LOSSES[cause][0], claim.cause.limit)
    return (of_all if claim.is_only_cause else of_most) + words


def _rows_by_cause(claim, about, table, losses, measure, scale):
    """A block may have two true causes, so a row lies between the losses that must and that may be in it."""
    shown = {}
    for label in {label for _, label, _ in _LOSSES.values() if label in table}:
        labels = [({_LOSSES[c][1] for c in _causes_of(about.day, b)}, weight) for b, weight in losses]
        least = sum(weight for found, weight in labels if found == {label})
        most = sum(weight for found, weight in labels if label in found)
        shown[label] = table.take(label, measure)
        slack = table.last_digit(label) * 0.501
        assert shown[label] and least / scale - slack <= shown[label] <= most / scale + slack
    if claim.cause:
        assert 2 * shown[_LOSSES[claim.cause.kind.name][1]] > sum(shown.values())
    return sum(shown.values())


def _idle_periods(about):
    """Return the best-priced block of each period in which nothing was won, with a weight of one."""
    blocks = _blocks(about)
    idle = {block.period for block in blocks} - {block.period for block in blocks if block.got}
    sign = 1 if about.unit.sells else -1
    bids = ([block for block in blocks if block.period == period] for period in sorted(idle))
    return [(min(bid, key=lambda block: sign * block.price), 1) for bid in bids]


def _idle_table(claim, about):
    table, losses = ShownTable(claim), _idle_periods(about)
    if claim.is_only_cause:
        return _plain_table(about, table)
    periods_won = len({block.period for block in _blocks(about) if block.got})
    assert table.take("With a sale" if about.unit.sells else "With a purchase", "") == periods_won
    assert _rows_by_cause(claim, about, table, losses, "", 1) == len(losses)
    return table.done("Number of hours" if about.day.settings.period_minutes == 60 else "Number of periods")


@checks("WonNothing")
def won_nothing(claim, about):
    blocks = _blocks(about)
    assert not any(block.got for block in blocks)
    why = _why(claim, about, _idle_periods(about), "", "for most of the time, ")
    if claim.is_only_cause and claim.cause.kind.name == "PRICE":
        nearest_miss(about.day, ShownTable(claim), blocks, about.period is None and about.day.periods > 1)
    else:
        _idle_table(claim, about)
    return f"{subject(about)} {_in_its_words(about, '{sold}')} nothing: {why}"


@checks("WonInSomePeriods")
def won_in_some_periods(claim, about):
    day, blocks = about.day, _blocks(about)
    won, bid = len({block.period for block in blocks if block.got}), len({block.period for block in blocks})
    assert 0 < won < bid
    periods = "hours" if day.settings.period_minutes == 60 else "periods"
    share = f"{won} of {bid} {periods}" if bid == day.periods else f"{won} of the {bid} {periods} of its bid"
    why = _why(claim, about, _idle_periods(about), "in the others, ", "in most of the others, ")
    _idle_table(claim, about)
    return f"{subject(about)} {_in_its_words(about, '{sold}')} in {share}: {why}"


@checks("WonInPart")
def won_in_part(claim, about):
    table = ShownTable(claim)
    assert not _idle_periods(about)
    losses = [(block, block.energy - block.got) for block in _blocks(about) if block.got < block.energy]
    is_plain = claim.is_only_cause and claim.cause.kind.name != "PRICE"
    why = _why(claim, about, losses, "" if is_plain else "for the rest, ", "for most of the rest, ")
    if claim.is_only_cause:
        _plain_table(about, table)
    else:
        table.energies(_offered_and_won(about))
        offered, won = (table.figures[label] for label in _offered_and_won(about))
        assert _rows_by_cause(claim, about, table, losses, "MWh", WH) == offered - won
        table.done()
    won = "sold part of its offer" if about.unit.sells else "bought part of its bid"
    return f"{subject(about)} {won}: {why}"
