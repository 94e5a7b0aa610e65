"""Pyomo, for the models that people read. Import this late: it loads scipy.

A model is compiled to arrays and given to HiGHS directly. Pyomo's own solver interfaces capture the standard
streams, which fails without a console and in a thread.
"""

import builtins
import importlib
import threading
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
from scipy import sparse

from ...arrays import Floats
from .programme import Programme, sparse_matrix

_IMPORTING = threading.Lock()
_ROWS_BETWEEN_CHECKS = 500


@cache
def pyomo() -> Any:
    """Return `pyomo.environ`.

    PySide6 inspects whatever is imported after it, and Pyomo's stand-ins for absent packages raise when
    inspected. So Pyomo is imported past PySide6's hook.
    """
    with _IMPORTING:
        hook = builtins.__import__
        builtins.__import__ = importlib.__import__
        try:
            return importlib.import_module("pyomo.environ")
        finally:
            if builtins.__import__ is importlib.__import__:
                builtins.__import__ = hook


class CompiledModel:
    """A linear or mixed-integer Pyomo model as a `Programme`. A maximised objective is negated."""

    def __init__(self, model: Any, check: Callable[[], None] = lambda: None) -> None:
        """`check` is called now and then, and stops the work by raising."""
        environ = pyomo()
        self.model = model
        self.variables = list(model.component_data_objects(environ.Var))
        self.constraints = list(model.component_data_objects(environ.Constraint, active=True))
        (objective,) = model.component_data_objects(environ.Objective, active=True)
        self.sign = -1.0 if objective.sense == environ.maximize else 1.0
        self.integer = np.array([not variable.is_continuous() for variable in self.variables], dtype=bool)
        self._column = {id(variable): index for index, variable in enumerate(self.variables)}
        self._standard_form = importlib.import_module("pyomo.repn").generate_standard_repn

        matrix, constants = self._rows(check)
        columns, factors, offset = self._linear(objective.expr)
        cost = np.zeros(len(self.variables))
        cost[columns] = factors
        lower, upper = _bounds([_range_of(variable) for variable in self.variables])
        row_lower, row_upper = _bounds([(constraint.lb, constraint.ub) for constraint in self.constraints])
        self.programme = Programme(
            cost=self.sign * cost,
            lower=lower,
            upper=upper,
            matrix=matrix,
            row_lower=row_lower - constants,
            row_upper=row_upper - constants,
            offset=self.sign * offset,
        )

    def column(self, variable: Any) -> int:
        return self._column[id(variable)]

    def _linear(self, expression: Any) -> tuple[list[int], list[float], float]:
        """Return the columns of an expression, their factors, and its constant."""
        form = self._standard_form(expression, quadratic=False)
        assert form.is_linear()
        columns = [self._column[id(variable)] for variable in form.linear_vars]
        return columns, list(form.linear_coefs), form.constant

    def _rows(self, check: Callable[[], None]) -> tuple[sparse.csc_array, Floats]:
        """Return the matrix of the constraints, and the constant in each one's body."""
        rows: list[int] = []
        columns: list[int] = []
        factors: list[float] = []
        constants = np.zeros(len(self.constraints))
        for row, constraint in enumerate(self.constraints):
            if row % _ROWS_BETWEEN_CHECKS == 0:
                check()
            own_columns, own_factors, constants[row] = self._linear(constraint.body)
            rows += [row] * len(own_columns)
            columns += own_columns
            factors += own_factors
        shape = (len(self.constraints), len(self.variables))
        return sparse_matrix(shape, (rows, columns, factors)), constants


def _range_of(variable: Any) -> tuple[float | None, float | None]:
    return (variable.value, variable.value) if variable.fixed else variable.bounds


def _bounds(ranges: list[tuple[float | None, float | None]]) -> tuple[Floats, Floats]:
    """Return the lower and the upper ends. Pyomo has None for a missing one, which numpy reads as NaN."""
    lower, upper = np.array(ranges, dtype=float).reshape(-1, 2).T
    return np.where(np.isnan(lower), -np.inf, lower), np.where(np.isnan(upper), np.inf, upper)
