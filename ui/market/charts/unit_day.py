"""One unit's offered and accepted blocks through the day, with its ramp limits."""

import numpy as np

from mosim.analysis.colours import NEUTRAL, SERIES
from mosim.analysis.conditions import ramp_limits
from mosim.analysis.explain.reasons import reason_labels
from mosim.analysis.explain.words import mwh, per_mwh
from mosim.analysis.tables import energy, offered_energy, period_field, price
from mosim.arrays import WH, Floats, Ints
from mosim.language import N_, tr
from mosim.result import Result

from ...charts.legend import LINE, faded
from ...charts.pens import padded, pen, tint
from ..taken_out import taken_out_notice
from .kinds import PeriodChart, period_at

_ACCEPTED = SERIES[0]
_ACCEPTED_ORDERS = SERIES[4]


class UnitDayChart(PeriodChart):
    def default_unit(self, result: Result) -> int | None:
        """Return the unit to show until one is chosen."""
        return self.selection.shown_unit_in(result)

    def shown_unit(self, result: Result) -> int | None:
        unit = self.selection.unit_in(result)
        return self.default_unit(result) if unit is None else unit

    def depends_on(self, result: Result) -> object:
        return self.shown_unit(result), self.selection.company

    def _heading(self, result: Result, unit: int) -> str:
        """A rival's unit, chosen on another page, must not pass for one of the chosen company's."""
        units = result.auction.units
        company = self.selection.company_in(result)
        if company is None or company.units(result.auction)[unit]:
            return tr("Blocks of {unit}", unit=units.label[unit])
        owner = units.group[unit] if company.is_group else units.agent[unit]
        return tr("Blocks of {unit}, a unit of {company}", unit=units.label[unit], company=owner)

    def draw(self, result: Result) -> str | None:
        auction = result.auction
        unit = self.shown_unit(result)
        if unit is None:
            return tr("No unit passes the filters.")
        self.heading.setText(self._heading(result, unit))
        its_blocks = auction.blocks.of_unit(unit)
        has_orders = unit in auction.orders.unit
        if not len(its_blocks) and not has_orders:
            return taken_out_notice(self.context, result, unit) or tr("This unit has no bids.")
        offered = offered_energy(result)[unit]
        if not offered.any():
            return taken_out_notice(self.context, result, unit) or tr("This unit's bids have no energy.")
        self.fields = [
            period_field(result, np.arange(auction.periods)),
            price(N_("Price"), result.outcome.prices[auction.units.zone[unit]]),
            energy(result, N_("Offered"), offered.astype(float)),
            energy(result, N_("Accepted"), result.accounts.energy[unit]),
        ]
        legend = {
            tr("Accepted"): _ACCEPTED,
            tr("Rejected"): faded(NEUTRAL, 0.45),
            tr("Removed by a condition"): faded(self.theme.error, 0.35),
        }
        self._draw_blocks(result, its_blocks)
        if has_orders:
            self._draw_orders(result, unit, its_blocks, offered)
            legend[tr("Accepted block orders")] = _ACCEPTED_ORDERS
        if auction.units.has_ramp[unit]:
            limits = ramp_limits(result, unit)
            periods = np.flatnonzero(np.isfinite(limits)) + 1
            self.plot.levels(periods - 0.5, periods + 0.5, limits[periods - 1], pen(self.theme.text, 2))
            self.fields.append(energy(result, N_("Most that the ramps allow"), limits))
            legend[tr("Most that the ramps allow")] = self.theme.text
        self.set_legend(legend, {tr("Most that the ramps allow"): LINE})
        self.frame_day(result, "MWh", padded(offered), auction.units.name[unit])
        return None

    def _draw_blocks(self, result: Result, chosen: Ints) -> None:
        """Stack each period's blocks. From the bottom up, a block is accepted, rejected, and removed."""
        blocks = result.auction.blocks
        periods = blocks.period[chosen] + 1
        bottom = blocks.before[chosen] / WH
        accepted_to = bottom + result.outcome.accepted[chosen] / WH
        available_to = bottom + result.outcome.available[chosen] / WH
        top = bottom + blocks.energy[chosen] / WH
        for low, high, fill in (
            (accepted_to, available_to, tint(NEUTRAL, 0.45)),
            (available_to, top, tint(self.theme.error, 0.35)),
            (bottom, accepted_to, _ACCEPTED),
        ):
            drawn = high > low
            self.plot.column_bars(periods[drawn], low[drawn], high[drawn], fill, edge=self.theme.card)

    def _draw_orders(self, result: Result, unit: int, its_blocks: Ints, offered: Floats) -> None:
        """Put the unit's block orders on top of its blocks, up to all that it has `offered`."""
        auction = result.auction
        blocks = auction.blocks
        periods = np.arange(auction.periods) + 1
        bottom = np.bincount(blocks.period[its_blocks], blocks.energy[its_blocks] / WH, auction.periods)
        accepted = result.outcome.order_energy[auction.orders.unit == unit].sum(axis=0) / WH
        self.plot.column_bars(periods, bottom, offered, tint(NEUTRAL, 0.45), edge=self.theme.card)
        self.plot.column_bars(periods, bottom, bottom + accepted, _ACCEPTED_ORDERS, edge=self.theme.card)

    def _block_at(self, result: Result, x: float, y: float) -> int | None:
        blocks = result.auction.blocks
        in_bid = (blocks.unit == self.shown_unit(result)) & (blocks.period == period_at(x))
        wh = y * WH
        found = np.flatnonzero(in_bid & (blocks.before <= wh) & (wh < blocks.before + blocks.energy))
        return int(found[0]) if len(found) else None

    def read_out(self, result: Result, x: float, y: float) -> str:
        block = self._block_at(result, x, y)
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
        if (block := self._block_at(result, x, y)) is None:
            super().clicked(result, x, y)
        else:
            self.selection.choose_block(result, block)
