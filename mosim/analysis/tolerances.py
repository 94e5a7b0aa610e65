"""How near two figures must be to count as the same."""

HALF_A_CENT = 0.005
"""Amounts or prices that differ by less are the same to the cent."""

PRICE_NOISE = 1e-7
"""In EUR/MWh: what a solver's arithmetic may leave between two equal prices."""

SOLVER_WH = 25
"""The solver's energies are rounded block by block, so a sum of them may be off by this much."""
