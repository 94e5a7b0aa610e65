"""What the views of one unit say while the what-if has taken it out."""

from mosim.analysis.tables import offered_energy
from mosim.language import tr
from mosim.result import Result

from .context import MarketContext

_NOTHING_LEFT = -100
"""A change in per cent."""


def taken_out_notice(context: MarketContext, result: Result, unit: int) -> str:
    """Return "" for a unit that is in. The result must agree, since it may be older than the what-if."""
    what_if = context.document.state.what_if
    units = result.auction.units
    technology = what_if.family_of.get(units.technology[unit], units.technology[unit])
    change = dict(what_if.output).get(technology, 0) if units.sells[unit] else what_if.demand
    is_out = units.name[unit] in what_if.out or change <= _NOTHING_LEFT
    if not is_out or offered_energy(result)[unit].any():
        return ""
    return tr("The what-if has taken {unit} out of the market.", unit=units.label[unit])
