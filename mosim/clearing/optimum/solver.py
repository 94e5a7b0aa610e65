"""Pyomo, for the models that people read. Import this late: it loads the solver.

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

from .programme import Programme, sparse_matrix

_IMPORTING = threading.Lock()


@cache
def pyomo() -> Any:
    """Return `pyomo.environ`.

    PySide6 inspects whatever is imported after it, and Pyomo's stand-ins for absent packages raise when
    inspected. So Pyomo is imported past PySide6's hook.
    """
    with _IMPORTING:
        hook, builtins.__import__ = builtins.__import__, importlib.__import__
        try:
            return importlib.import_module("pyomo.environ")
        finally:
            if builtins.__import__ is importlib.__import__:
                builtins.__import__ = hook


class CompiledModel:
    """A linear or mixed-integer Pyomo model as a `Programme`. A maximised objective is negated."""

    def __init__(self, model: Any, check: Callable[[], None] = lambda: None) -> None:
        """`check` is called now and then, and stops the work by raising."""
        self.model, environ = model, pyomo()
        linear = importlib.import_module("pyomo.repn").generate_standard_repn
        self.variables = list(model.component_data_objects(environ.Var))
        self.constraints = list(model.component_data_objects(environ.Constraint, active=True))
        (objective,) = model.component_data_objects(environ.Objective, active=True)
        self.sign = -1.0 if objective.sense == environ.maximize else 1.0
        self._column = {id(variable): index for index, variable in enumerate(self.variables)}

        def terms(expression: Any) -> tuple[list[int], list[float], float]:
            found = linear(expression, quadratic=False)
            assert found.is_linear()
            return [self._column[id(v)] for v in found.linear_vars], list(found.linear_coefs), found.constant

        def bounds(pairs: list[tuple[float | None, float | None]]) -> Any:
            found = np.array(pairs, dtype=float).reshape(-1, 2)
            return np.where(np.isnan(found), [-np.inf, np.inf], found).T.copy()

        rows, columns, values, constants = [], [], [], []
        for row, constraint in enumerate(self.constraints):
            if row % 500 == 0:
                check()
            own, coefficients, constant = terms(constraint.body)
            rows += [row] * len(own)
            columns += own
            values += coefficients
            constants.append(constant)
        own, coefficients, offset = terms(objective.expr)
        cost = np.zeros(len(self.variables))
        cost[own] = coefficients
        self.integer = np.array([not variable.is_continuous() for variable in self.variables], dtype=bool)
        lower, upper = bounds([(v.value, v.value) if v.fixed else v.bounds for v in self.variables])
        row_lower, row_upper = bounds([(c.lb, c.ub) for c in self.constraints]) - constants
        matrix = sparse_matrix((len(self.constraints), len(self.variables)), (rows, columns, values))
        self.programme = Programme(
            self.sign * cost, lower, upper, matrix, row_lower, row_upper, self.sign * offset
        )

    def column(self, variable: Any) -> int:
        return self._column[id(variable)]
