"""Branch and bound over the on/off choices."""

import heapq
import math
from dataclasses import dataclass

import numpy as np

from ...language import tr
from ...market.arrays import Bools, Floats, Ints
from ..effort import GAP, Effort
from .choices import OFF, ON, OPEN, Choices
from .incomes import IncomeTest
from .no_loss import Valid, judge
from .relaxation import DualBound, Relaxation


@dataclass(frozen=True, eq=False)
class _Node:
    bound: float
    state: np.ndarray
    duals: Floats | None = None
    """Those of its parent, which often settle it without a solve."""


class Search:
    """Finds the valid choices with the most welfare.

    A state sets each choice on, off or open. `_root` holds what has been proved for every state, and grows
    as better solutions are found.
    """

    def __init__(self, choices: Choices, effort: Effort) -> None:
        self._choices, self._effort = choices, effort
        self.best: Valid | None = None
        self.nodes = self._relaxed = 0
        self._judged: dict[bytes, Floats | None] = {}
        self._mostly_incomes = 2 * choices.asks_income.sum() > choices.count
        self._incomes = IncomeTest(choices) if choices.asks_income.any() else None
        self._root, self._root_duals = choices.start.copy(), list[Floats]()
        self._relaxation: Relaxation | None = None
        narrow = (choices.dispatch.narrowed(programme) for programme in (choices.when_on, choices.when_off))
        self._bound = DualBound(choices, *narrow)
        self._waiting: list[tuple[float, int, _Node]] = []
        self._pushes = 0
        self._push(_Node(math.inf, self._root.copy()))

    def _push(self, node: _Node) -> None:
        """Minimum incomes are searched depth first, with a cheap bound. Else the best bound is next."""
        self._pushes += 1
        heapq.heappush(
            self._waiting, (0 if self._mostly_incomes else -round(node.bound, 2), -self._pushes, node)
        )

    @property
    def _enough(self) -> float:
        """The bound that a node must exceed to be worth a look."""
        return self.best.welfare + GAP + 1e-13 * abs(self.best.welfare) if self.best else -math.inf

    @property
    def gap(self) -> float:
        """How much better than the best found a valid solution may still be, in EUR."""
        bounds = [node.bound for _, _, node in self._waiting if node.bound > self._enough]
        return max(bounds) - self.best.welfare if bounds and self.best else math.inf if bounds else 0.0

    def run(self) -> None:
        while self._waiting:
            # The first node always runs, since it gives the first bound.
            if self.nodes and self._effort.seconds_left() <= 0:
                break
            if self.nodes % 16 == 0:
                doing = (
                    tr("Searching: within {gap:,.0f} EUR of the best", gap=self.gap)
                    if self.best
                    else tr("Searching")
                )
                self._effort.progress(doing, self._effort.share_used())
            node = heapq.heappop(self._waiting)[2]
            if node.bound > self._enough:
                self.nodes += 1
                self._visit(node)
        # Out of time with nothing found: rejecting every order is valid whenever it is feasible.
        if self.best is None and self._waiting:
            self._try(np.zeros(self._choices.count, dtype=bool))

    def _try(self, is_on: Bools) -> Floats | None:
        """Judge a full set of choices, and return the losses if it is not valid."""
        if is_on.tobytes() not in self._judged:
            self._effort.progress(tr("Searching"), math.nan)
            verdict = judge(self._choices, is_on, self._enough)
            if isinstance(verdict, Valid) and verdict.welfare > self._enough:
                self.best = verdict
                for duals in self._root_duals:
                    self._settle_by_prices(self._root, duals)
            self._judged[is_on.tobytes()] = None if isinstance(verdict, Valid) else verdict
        return self._judged[is_on.tobytes()]

    def _drop_losers(self, is_on: Bools) -> None:
        """Look for a valid solution by switching off the largest loss until none is left."""
        while (losses := self._try(is_on)) is not None and losses.max(initial=0) > 0:
            state = np.where(is_on, OPEN, OFF)
            state[losses.argmax()] = OFF
            self._choices.implied(state)
            is_on = state != OFF

    def _open_incomes(self, state: np.ndarray) -> Ints:
        return np.flatnonzero((state == OPEN) & self._choices.asks_income)

    def _settle_by_prices(self, state: np.ndarray, duals: Floats) -> tuple[float, Floats]:
        """Fix each choice whose other setting could not beat the best, and return the bound."""
        bound, adds = self._bound.at(duals, state)
        settled = (state == OPEN) & (bound - np.abs(adds) <= self._enough)
        state[settled] = adds[settled] > 0
        return bound, adds

    def _visit(self, node: _Node) -> None:
        """Try the cheap bounds first, and solve the relaxation only if the node survives them."""
        state, bound, choices = node.state, node.bound, self._choices
        if ((self._root != OPEN) & (state != OPEN) & (state != self._root)).any():
            return
        state = np.where(state == OPEN, self._root, state)
        if node.duals is not None:
            bound = min(bound, self._settle_by_prices(state, node.duals)[0])
        if bound <= self._enough or not choices.implied(state):
            return
        if self._incomes:
            if (lowest := self._incomes.narrow(state)) is None or not choices.implied(state):
                return
            if self.nodes == 1:
                self._root = state.copy()
            duals = np.zeros(choices.dispatch.matrix.shape[0])
            duals[: choices.dispatch.balances] = lowest.ravel()
            before = state.copy()
            own, adds = self._settle_by_prices(state, duals)
            if (bound := min(bound, own)) <= self._enough:
                return
            # What the prices have just settled may rule out more units, so the node is visited again.
            if (state != before).any():
                self._push(_Node(bound, state))
                return
            if (undecided := self._open_incomes(state)).size and self._mostly_incomes:
                self._branch(_Node(bound, state), int(undecided[adds[undecided].argmax()]), ON)
                return
        if (state == OPEN).any():
            self._relax(state, bound)
        else:
            self._try(state == ON)

    def _relax(self, state: np.ndarray, bound: float) -> None:
        """Bound a state by its relaxation, and branch on a minimum income or a choice that is partly on."""
        relaxed = self._current_relaxation().solve(state, max(self._effort.seconds_left(), 5))
        if relaxed == "infeasible":
            return
        # The solver gave up. Branching without a new bound is still sound.
        if isinstance(relaxed, str):
            self._branch(_Node(bound, state), int((state == OPEN).argmax()), OFF)
            return
        own, share, duals = relaxed
        if (bound := min(bound, own)) <= self._enough:
            return
        if self.nodes == 1:
            self._root_duals.append(duals)
        self._relaxed += 1
        # Ever more rarely, round the relaxation in search of a better valid solution.
        if math.isqrt(self._relaxed) ** 2 == self._relaxed:
            self._drop_losers(share > 1 - 1e-7)
        if (undecided := self._open_incomes(state)).size:
            self._branch(
                _Node(bound, state, duals), int(undecided[(share * self._sizes)[undecided].argmax()]), OFF
            )
            return
        partial = np.minimum(share, 1 - share) * (state == OPEN)
        if partial.max() > 1e-7:
            choice = int((partial * self._sizes).argmax())
            self._branch(_Node(bound, state, duals), choice, int(share[choice] > 0.5))
            return
        self._try_whole(state, bound, share, duals)

    def _try_whole(self, state: np.ndarray, bound: float, share: Floats, duals: Floats) -> None:
        """Judge a relaxation with no choice partly on. If it is valid, nothing below it is better.

        Otherwise branch on the largest loser, or else on the choice that is cheapest to turn round.
        """
        losses = self._try(share > 0.5)
        if losses is None:
            return
        _, adds = self._settle_by_prices(state, duals)
        still_open = np.flatnonzero(state == OPEN)
        if (losses[still_open] > 0).any():
            self._branch(_Node(bound, state, duals), int(still_open[losses[still_open].argmax()]), OFF)
        elif len(still_open):
            choice = int(still_open[np.abs(adds[still_open]).argmin()])
            self._branch(_Node(bound, state, duals), choice, int(share[choice] < 0.5))
        else:
            self._push(_Node(bound, state))

    def _current_relaxation(self) -> Relaxation:
        """Build it again, smaller, whenever the choices open at the root have halved."""
        choices = self._choices
        if self._relaxation is None or 2 * np.count_nonzero(self._root == OPEN) < self._relaxation.open_count:
            self._relaxation = Relaxation(choices, self._root)
            owned = choices.owner >= 0
            spans = (
                abs(choices.dispatch.matrix[: choices.dispatch.balances]).sum(axis=0)[owned]
                * choices.when_on.upper[owned]
            )
            self._sizes = np.bincount(choices.owner[owned], spans, choices.count) + 1
        return self._relaxation

    def _branch(self, node: _Node, choice: int, first: int) -> None:
        """Queue both settings of a choice. Of equal nodes the last pushed is next, so `first` goes last."""
        for setting in (1 - first, first):
            state = node.state.copy()
            state[choice] = setting
            self._push(_Node(node.bound, state, node.duals))
