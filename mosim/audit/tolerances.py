"""How far two figures may differ and still count as the same."""

from ..market.settings import Settings

HALF_WH = 5e-7
"""In MWh. A result counts in whole Wh, so energies that differ by less are the same."""

ENERGY_RESIDUE = 1e-9
"""In MWh: what binary arithmetic may leave of an energy that should be zero."""

SUM_RESIDUE = 1e-13
"""The share of a large sum of energies by which binary arithmetic may miss it."""

PRICE_RESIDUE = 1e-7
"""In EUR/MWh: what binary arithmetic may leave between two prices that should be equal."""

SOLVER_PRICE_ERROR = 1e-5
"""In EUR/MWh: how far off a solver's price may be, before any rounding to the tick."""

CENT = 0.01
"""In EUR."""

WELFARE_TOLERANCE = 0.02
"""In EUR: a little more than the gap at which a result counts as proved."""

_ROUNDING_TO_WH = 2e-6
_SOLVER_ENERGY_ERROR = 1e-4


class Tolerances:
    """Those that depend on the rules. A matching is exact to the Wh, and a solver is not."""

    def __init__(self, settings: Settings) -> None:
        optimises = settings.rule_set.optimises
        self.energy = _SOLVER_ENERGY_ERROR if optimises else _ROUNDING_TO_WH
        """In MWh: how far an energy may pass a limit, since both were rounded."""
        self.negligible = _SOLVER_ENERGY_ERROR if optimises else HALF_WH
        """In MWh: the most that may be left of a block or a link that counts as used up."""
        half_tick = settings.price_tick / 2 if settings.price_rule == "midpoint" else 0
        self.price = PRICE_RESIDUE + half_tick
        """In EUR/MWh: how far a price may be off, since a midpoint is rounded to the tick."""
