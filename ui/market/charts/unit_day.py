"""One unit's offered and accepted blocks through the day, with its ramp limits."""

import numpy as np

from mosim.analysis.colours import NEUTRAL, SERIES
from mosim.analysis.conditions import ramp_limits
from mosim.analysis.explain.reasons import reason_labels
from mosim.analysis.explain.words import mwh, per_mwh
from mosim.analysis.tables import energy, offered_energy, period_field, price
from mosim.arrays import WH
from mosim.language import N_, tr
from mosim.result import Result

from ...charts.pens import padded, pen, tint
from .kinds import PeriodChart


class UnitDayChart(PeriodChart):
    def _unit(self, result: Result) -> int:
        """Until a unit is chosen, show the one that sells the most."""
        unit = self.selection.unit_in(result)
        return (
            int((result.accounts.energy.sum(axis=1) * result.auction.units.sells).argmax())
            if unit is None
            else unit
        )

    def depends_on(self, result: Result) -> object:
        return self.selection.unit

    def draw(self, result: Result) -> str | None:
        auction = result.auction
        blocks = result.auction.blocks
        theme = self.theme
        unit = self._unit(result)
        self.heading.setText(tr("Blocks of {unit}", unit=auction.units.name[unit]))
        own = np.flatnonzero(blocks.unit == unit)
        ordered = result.outcome.order_energy[auction.orders.unit == unit].sum(axis=0) / WH
        if not len(own) and unit not in auction.orders.unit:
            return tr("This unit has no bids.")
        x = blocks.period[own] + 1
        bottom = blocks.before[own] / WH
        accepted, available, offered = (
            bottom + wh[own] / WH for wh in (result.outcome.accepted, result.outcome.available, blocks.energy)
        )
        legend = {
            tr("Accepted"): SERIES[0],
            tr("Rejected"): NEUTRAL,
            tr("Removed by a condition"): theme.error,
        }
        for low, high, fill in (
            (accepted, available, tint(NEUTRAL, 0.45)),
            (available, offered, tint(theme.error, 0.35)),
            (bottom, accepted, SERIES[0]),
        ):
            drawn = high > low
            self.plot.bars(x[drawn] - 0.42, x[drawn] + 0.42, low[drawn], high[drawn], fill, edge=theme.card)
        totals = offered_energy(result)[unit]
        if unit in auction.orders.unit:
            periods = np.arange(auction.periods) + 1
            below = np.bincount(blocks.period[own], blocks.energy[own] / WH, auction.periods)
            self.plot.bars(
                periods - 0.42, periods + 0.42, below, totals, tint(NEUTRAL, 0.45), edge=theme.card
            )
            self.plot.bars(periods - 0.42, periods + 0.42, below, below + ordered, SERIES[4], edge=theme.card)
            legend[tr("Accepted block orders")] = SERIES[4]
        self.fields = [
            period_field(result, np.arange(auction.periods)),
            price(N_("Price"), result.outcome.prices[auction.units.zone[unit]]),
            energy(result, N_("Offered"), totals.astype(float)),
            energy(result, N_("Accepted"), result.accounts.energy[unit]),
        ]
        if auction.units.has_ramp[unit]:
            limits = ramp_limits(result, unit)
            periods = np.flatnonzero(np.isfinite(limits)) + 1
            self.plot.levels(periods - 0.5, periods + 0.5, limits[periods - 1], pen(theme.text, 2))
            self.fields.append(energy(result, N_("Most that the ramps allow"), limits))
            legend[tr("Most that the ramps allow")] = theme.text
        self.set_legend(legend, {tr("Most that the ramps allow"): "━"})
        self.frame_day(result, "MWh", padded(totals), unit)
        return None

    def _block(self, result: Result, x: float, y: float) -> int | None:
        blocks = result.auction.blocks
        here = (blocks.unit == self._unit(result)) & (blocks.period == round(x) - 1)
        return next(
            iter(
                np.flatnonzero(
                    here & (blocks.before <= y * WH) & (y * WH < blocks.before + blocks.energy)
                ).tolist()
            ),
            None,
        )

    def read_out(self, result: Result, x: float, y: float) -> str:
        block = self._block(result, x, y)
        blocks = result.auction.blocks
        hour = super().read_out(result, x, y)
        if block is None:
            return hour
        about = tr(
            "Block {block}: {energy} at {price}",
            block=blocks.number[block],
            energy=mwh(blocks.energy[block]),
            price=per_mwh(blocks.price[block]),
        )
        return f"{hour}\n{about}\n{reason_labels(result, np.array([block]))[0]}"

    def clicked(self, result: Result, x: float, y: float) -> None:
        if (block := self._block(result, x, y)) is None:
            super().clicked(result, x, y)
        else:
            self.selection.choose_block(result, block)
