"""The company's plants as arrays, and what makes one impossible to run."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from ..faults import Fault, warning
from ..language import tr
from ..sheets.table import Table


@dataclass(frozen=True, eq=False)
class Plants:
    """One entry for each plant, in EUR, MW and hours."""

    names: tuple[str, ...]
    cost: Floats
    fixed_cost: Floats
    most: Floats
    """The Max power."""
    least: Floats
    """The Min power."""
    band: Floats
    """The widest band of AGC."""
    ramp_up: Floats
    ramp_down: Floats
    initial: Floats
    """NaN where it is free."""

    def __len__(self) -> int:
        return len(self.names)


def read_plants(table: Table) -> Plants:
    used = ~table.is_blank()

    def numbers(key: str, blank: float = 0, factor: float = 1) -> Floats:
        values = np.round(table.measured(key)[used] * factor, 9)
        return np.where(np.isnan(values), blank, values)

    # A table measures ramps in MW a minute.
    return Plants(
        tuple(table["unit"][used]),
        cost=numbers("cost"),
        fixed_cost=numbers("fixed_cost"),
        most=numbers("max_power"),
        least=numbers("min_power"),
        band=numbers("agc_power"),
        ramp_up=numbers("ramp_up", blank=np.inf, factor=60),
        ramp_down=numbers("ramp_down", blank=np.inf, factor=60),
        initial=numbers("initial_power", blank=np.nan),
    )


def plant_faults(table: Table) -> Iterator[Fault]:
    plants = read_plants(table)
    for unit, row in enumerate(np.flatnonzero(~table.is_blank())):
        name = plants.names[unit]
        least = plants.least[unit]
        most = plants.most[unit]
        initial = plants.initial[unit]
        if name and name in plants.names[:unit]:
            yield Fault(
                table.place(row, "unit"), tr("There are two plants called {plant}. Rename one.", plant=name)
            )
        if not table.is_filled("max_power")[row]:
            continue
        # The first hour's energy is the mean of the power at its two ends, and must be within the limits too.
        highest_end = min(most, initial + plants.ramp_up[unit])
        lowest_end = max(least, initial - plants.ramp_down[unit])
        starts_too_low = initial < least and highest_end < 2 * least - initial
        starts_too_high = initial > most and lowest_end > 2 * most - initial
        if least > most:
            message = tr(
                "{plant} cannot run: its Min power of {least:g} MW is above its Max power of {most:g} MW.",
                plant=name,
                least=least,
                most=most,
            )
            yield Fault(table.place(row, "min_power"), message)
        elif starts_too_low:
            yield Fault(
                table.place(row, "initial_power"),
                tr(
                    "{plant} cannot run: from {initial:g} MW it cannot rise fast enough to average its "
                    "Min power of {least:g} MW in hour 1. Every plant runs all day, so raise its "
                    "Initial power.",
                    plant=name,
                    initial=initial,
                    least=least,
                ),
            )
        elif starts_too_high:
            yield Fault(
                table.place(row, "initial_power"),
                tr(
                    "{plant} cannot run: from {initial:g} MW it cannot fall fast enough to average its "
                    "Max power of {most:g} MW in hour 1. Lower its Initial power.",
                    plant=name,
                    initial=initial,
                    most=most,
                ),
            )
        elif plants.band[unit] > most - least:
            message = tr(
                "{plant} can regulate only the {band:g} MW between its Min and Max power.",
                plant=name,
                band=most - least,
            )
            yield warning(table.place(row, "agc_power"), message)
