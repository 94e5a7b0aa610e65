"""The money of a cleared day."""

from dataclasses import dataclass

from ..arrays import Floats, ReadOnly


@dataclass(frozen=True, eq=False)
class Accounts(ReadOnly):
    """In MWh and EUR. Money received is positive, and money paid negative."""

    block_amount: Floats
    """By block."""
    order_amount: Floats
    """By block order."""
    energy: Floats
    """By unit and period, like the four after it. From the auction, and positive on both sides."""
    amount: Floats
    surplus: Floats
    """Against the unit's bid."""
    profit: Floats
    """Against the unit's cost. NaN where none is given."""
    contract_amount: Floats
    """What its contracts bring, besides `amount`."""
    fixed_terms: Floats
    """By unit: that of an accepted scalable order."""
    buyer_prices: Floats
    """By zone and period: what buying units pay."""
    border_amount: Floats
    """By border and period: what the neighbour receives."""
    volume: Floats
    """By period, like all after it: what units sold."""
    national_price: Floats
    welfare: Floats
    """Before the fixed terms."""
    congestion_rent: Floats

    @property
    def day_welfare(self) -> float:
        return float(self.welfare.sum() - self.fixed_terms.sum())
