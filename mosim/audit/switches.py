"""Under `welfare`, demand a cause for each unit that is off in merit, or runs at a loss.

The cause must be welfare itself. The audit switches the unit the other way, lets the others make room, and
objects if every limit still holds and the welfare is higher.
"""

from collections.abc import Iterator

import numpy as np

from ..arrays import Floats, Ints
from ..faults import Fault
from ..language import tr
from .entry import WORTH_SAYING, Entrant, enter, entrant_of, keeps_ramps
from .evidence import Evidence, first_few
from .leeway import Leeway
from .limits import least_output, least_when_on
from .ramps import RampRooms


class Switches:
    def __init__(self, e: Evidence, ramps: RampRooms, leeway: Leeway) -> None:
        self._e = e
        self._ramps = ramps
        self._leeway = leeway
        self._least, self._switches = least_when_on(e, ramps)
        self._least_output = least_output(e, ramps)

    def findings(self) -> Iterator[Fault]:
        yield from first_few(self._objections())

    def _objections(self) -> Iterator[str]:
        e = self._e
        is_on = e.block_energy > 0
        # Switching moves the price against the unit, so it must pay at the present prices at least.
        above = np.nan_to_num(e.all_prices[e.zone, e.period] - e.bid_price) * self._switches
        forgone = e.by_unit(above * np.where(above > 0, e.offered, self._least))
        can_start = e.by_unit(e.offered) >= self._least_output[:, None] - 1e-9
        should_start = ~is_on & can_start & (forgone > 0)
        should_stop = is_on & (e.by_unit(above * e.accepted) < 0)
        for starts, chosen in ((True, should_start), (False, should_stop)):
            for unit in np.flatnonzero(chosen.any(axis=1)):
                own = np.flatnonzero(e.unit == unit)
                for periods in _stretches(np.flatnonzero(chosen[unit])):
                    blocks = own[np.isin(e.period[own], periods)]
                    gain = self._start(blocks) if starts else self._stop(blocks)
                    if gain > WORTH_SAYING:
                        yield tr(
                            "{unit} is off in {when}, but running it would add {gain:,.2f} EUR of welfare"
                            if starts
                            else "{unit} runs in {when}, but stopping it would "
                            "add {gain:,.2f} EUR of welfare",
                            unit=e.names[unit],
                            when=e.when(periods[0]),
                            gain=gain,
                        )
                        break

    def _start(self, blocks: Ints) -> float:
        entry = enter(self._e, self._leeway, entrant_of(self._e, blocks, self._least[blocks]))
        if entry is None:
            return 0
        entry.accepted[blocks] = entry.energy
        return entry.gain if self._keeps_limits(entry.accepted) else 0

    def _stop(self, blocks: Ints) -> float:
        """A unit that stops is like a buyer who enters to buy its energy back, at its own prices."""
        e, sold = self._e, self._e.accepted[blocks]
        buyer = Entrant(e.zone[blocks[0]], False, e.period[blocks], e.bid_price[blocks], sold, sold)
        entry = enter(e, self._leeway, buyer)
        if entry is None or (entry.accepted[blocks] != sold).any():
            return 0
        entry.accepted[blocks] = 0
        return entry.gain if self._keeps_limits(entry.accepted) else 0

    def _keeps_limits(self, accepted: Floats) -> bool:
        e = self._e
        energy = e.by_unit(accepted)
        must_run = (energy != e.block_energy) & ((energy > 0) | ~e.unit_sells[:, None])
        is_too_low = must_run & (energy < self._least_output[:, None] - 1e-9)
        return not is_too_low.any() and keeps_ramps(e, self._ramps, accepted)


def _stretches(periods: Ints) -> list[Ints]:
    """Return each period alone, and each run of consecutive ones, since a ramp may allow only that."""
    runs = np.split(periods, np.flatnonzero(np.diff(periods) > 1) + 1)
    return [*periods[:, None], *(run for run in runs if len(run) > 1)]
