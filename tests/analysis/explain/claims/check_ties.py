"""Checkers of the claims about how a margin is shared."""

from tests.analysis.explain.claims.checking import checks, mwh, names, near, per_mwh
from tests.analysis.explain.claims.cleared_day import WH, kind


def fair_share(block, tied):
    return block.left * sum(other.got for other in tied) / sum(other.left for other in tied)


def is_pro_rata(day, tied):
    share = sum(block.got for block in tied) / sum(block.left for block in tied)
    return all(abs(block.got - share * block.left) <= day.settings.lot + 1e-3 for block in tied)


@checks("Tie")
def tie(claim, about):
    tied = about.day.tied_with(about.block)
    offered, needed = sum(block.left for block in tied), sum(block.got for block in tied)
    assert len(tied) > 1 and 0 < needed < offered
    trimmings = about.also_told("TrimmedBeforeSharing") + about.also_told("TrimmedByLimit")
    named = {unit for trimming in trimmings for unit in trimming.units}
    assert all(block.left == block.energy or block.unit.name in named for block in tied)
    price = per_mwh(about.block.price)
    return f"{len(tied):,} blocks at {price} come to {mwh(offered)}, and {mwh(needed)} is needed"


def _trimmed(about):
    """Yield each tied block that takes part with less than it offers, and the cut behind that."""
    for block in about.day.tied_with(about.block):
        if block.left < block.energy:
            step = about.day.cut_in_force(block.unit, block.period)
            cut = getattr(step, "cut", step)
            assert kind(cut) in ("RampCut", "Cut"), "a unit that is passed over takes no part in a tie"
            assert cut.cause
            yield block, cut


@checks("TrimmedBeforeSharing")
def trimmed_before_sharing(claim, about):
    assert claim.units == names(block for block, cut in _trimmed(about) if kind(cut) == "RampCut")
    return "only what a ramp leaves"


@checks("TrimmedByLimit")
def trimmed_by_limit(claim, about):
    blocks = [block for block, cut in _trimmed(about) if (kind(cut), cut.cause) == ("Cut", claim.cause)]
    assert claim.units and claim.units == names(blocks)
    return [f"blocks of {claim.units[0]}", f"after the cut for {claim.cause}"]


@checks("ProRata")
def pro_rata(claim, about):
    assert is_pro_rata(about.day, about.day.tied_with(about.block))
    return f"pro rata, to within a lot of {mwh(about.day.settings.lot)}"


@checks("NotProRata")
def not_pro_rata(claim, about):
    tied = about.day.tied_with(about.block)
    assert not is_pro_rata(about.day, tied)
    assert claim.fair_share == near(fair_share(about.block, tied), 501)
    causes = ("LinksDecideShares", "ConditionDecidesShares", "SharedInAHurry")
    assert any(map(about.also_told, causes)), "a tie leaves pro rata only for a cause"
    return f"not pro rata, which would give it {mwh(claim.fair_share)}"


@checks("SharedInAHurry")
def shared_in_a_hurry(claim, about):
    assert about.day.outcome.optimum.is_hurried
    return "No time was left"


@checks("LinksDecideShares")
def links_decide_shares(claim, about):
    day, tied = about.day, about.day.tied_with(about.block)
    sender, receiver = day.zones.index(claim.sender), day.zones.index(claim.receiver)

    def surplus(zone):
        """What the zone has for export, above what pro rata shares would give it."""
        above = sum(block.got - fair_share(block, tied) for block in tied if block.zone == zone)
        return above if about.block.sells else -above

    assert surplus(sender) < 0 < surplus(receiver)
    assert receiver not in day.can_send_to(about.period, sender)
    return f"no more from {claim.sender} to {claim.receiver}"


def _falls_short_pro_rata(day, unit):
    energies = [
        fair_share(block, day.tied_with(block))
        if abs(block.gain) <= day.rounding and block.left
        else block.got
        for block in unit.blocks
    ]
    return day.earns(unit, energies) < unit.fixed + unit.variable * sum(energies) / WH


@checks("ConditionDecidesShares")
def condition_decides_shares(claim, about):
    day, tied, condition = about.day, about.day.tied_with(about.block), claim.condition.name

    def decides(block):
        above = block.got - fair_share(block, tied)
        match condition:
            case "SERVED_FIRST":
                goes_first = day.settings.indivisibility == "whole" or block.price == 0
                others_wait = block.got == block.left or not any(b.got for b in tied if not b.indivisible)
                return (
                    day.rules == "spanish" and block.indivisible and goes_first and others_wait and above > 0
                )
            case "MINIMUM":
                return above > 0 and day.is_at_a_minimum(block)
            case "RAMP":
                stops_it = day.ramp_forces if above > 0 else day.ramp_holds
                return day.optimises and above and stops_it(block.unit, block.period)
            case "INCOME":
                is_accepted = (
                    day.rules == "european" and block.unit.has_minimum_income and not block.unit.withdrawn
                )
                return is_accepted and above and _falls_short_pro_rata(day, block.unit)

    assert claim.units and set(claim.units) <= set(names(filter(decides, tied)))
    return {
        "SERVED_FIRST": "Indivisible blocks are served first",
        "MINIMUM": "from taking less",
        "RAMP": "A ramp keeps",
        "INCOME": "short of the minimum income",
    }[condition]


@checks("ProRataWithSome")
def pro_rata_with_some(claim, about):
    day = about.day
    others = [day.blocks[index] for index in claim.blocks]
    assert set(claim.blocks) <= {block.index for block in day.tied_with(about.block)} - {about.block.index}
    assert claim.units == names(others) and is_pro_rata(day, [about.block, *others])
    return f"in proportion to that of the tied blocks of {claim.units[0]}"
