"""Branch and bound over the on/off choices.

A state sets each choice on, off or open, and stands for every way to settle the open ones. It is dropped, or
one of its choices is fixed, for these reasons only:

- the rules tie one choice to another (`Choices.implied`);
- a bound shows that nothing in it beats the best result (`Relaxation` and `DualBound`);
- a minimum income fails at the highest prices that it allows (`IncomeTest`);
- it has no open choice, and has been judged (`no_loss.judge`).

Each of those says why it loses no valid result. Losses only choose where to branch, and both branches are
kept. A solver that fails proves nothing: its state is branched, or if none is open, it stays in the gap.
"""

import heapq
import math
from dataclasses import dataclass

import numpy as np

from ...arrays import Floats, Ints
from ..optimum.programme import SolverFailure
from .choices import OFF, ON, OPEN
from .incomes import IncomeTest
from .relaxation import DualBound, Relaxation
from .trials import Trials


@dataclass(frozen=True, eq=False)
class _Node:
    bound: float
    state: np.ndarray
    duals: Floats | None = None
    """Those of its parent, which often settle it without a solve."""


class BranchAndBound:
    """Finds the valid choices with the most welfare, and leaves them in `trials`.

    `_root` holds what has been proved for every state, and grows as better results are found.
    """

    def __init__(self, trials: Trials) -> None:
        self._trials = trials
        self._choices = choices = trials.choices
        self._nodes = 0
        self._relaxed = 0
        self._mostly_incomes = 2 * choices.asks_income.sum() > choices.count
        self._incomes = IncomeTest(choices) if choices.asks_income.any() else None
        self._dual_bound = DualBound(choices)
        self._relaxation: Relaxation | None = None
        self._root = choices.all_open()
        self._root_duals: Floats | None = None
        self._settled_for = -math.inf
        self._undecided = -math.inf
        """The highest bound of the full sets of choices that could not be judged."""
        self._waiting: list[tuple[float, int, _Node]] = []
        self._pushes = 0
        self._push(_Node(math.inf, choices.all_open()))

    @property
    def is_over(self) -> bool:
        return not self._waiting

    @property
    def bound(self) -> float:
        """No valid result that is yet to be found has more welfare."""
        return max([self._undecided, *(node.bound for _, _, node in self._waiting)])

    def run(self, nodes: float = math.inf) -> None:
        """Search to the end, or for this many more nodes. After `OutOfTime`, it can be run again."""
        last = self._nodes + nodes
        while self._waiting and self._nodes < last:
            if self._nodes % 16 == 0:
                self._trials.report(self.bound)
            self._trials.effort.check()
            node = heapq.heappop(self._waiting)[2]
            if node.bound <= self._trials.enough:
                continue
            self._nodes += 1
            try:
                self._visit(node)
            except BaseException:
                self._push(node)
                raise

    def _push(self, node: _Node) -> None:
        """Minimum incomes are searched depth first, with a cheap bound. Else the best bound is next."""
        self._pushes += 1
        rank = 0 if self._mostly_incomes else -round(node.bound, 2)
        heapq.heappush(self._waiting, (rank, -self._pushes, node))

    def _open_incomes(self, state: np.ndarray) -> Ints:
        return np.flatnonzero((state == OPEN) & self._choices.asks_income)

    def _settle_by_prices(self, state: np.ndarray, duals: Floats) -> tuple[float, Floats]:
        """Fix each choice whose other setting could not beat the best, and return the bound."""
        bound, adds = self._dual_bound.at(duals, state)
        settled = (state == OPEN) & (bound - np.abs(adds) <= self._trials.enough)
        state[settled] = adds[settled] > 0
        return bound, adds

    def _visit(self, node: _Node) -> None:
        """Try the cheap bounds first, and solve the relaxation only if the node survives them."""
        state, bound, choices, enough = node.state, node.bound, self._choices, self._trials.enough
        if self._root_duals is not None and enough > self._settled_for:
            self._settle_by_prices(self._root, self._root_duals)
            self._settled_for = enough
        if ((self._root != OPEN) & (state != OPEN) & (state != self._root)).any():
            return
        state = np.where(state == OPEN, self._root, state)
        if node.duals is not None:
            bound = min(bound, self._settle_by_prices(state, node.duals)[0])
        if bound <= enough or not choices.implied(state):
            return
        if self._incomes:
            if (lowest := self._incomes.narrow(state)) is None or not choices.implied(state):
                return
            if self._nodes == 1:
                self._root = state.copy()
            duals = np.zeros(choices.dispatch.matrix.shape[0])
            duals[: choices.dispatch.balances] = lowest.ravel()
            before = state.copy()
            own, adds = self._settle_by_prices(state, duals)
            if (bound := min(bound, own)) <= enough:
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
        elif (verdict := self._trials.judge(state == ON)) and not verdict.is_certain:
            self._undecided = max(self._undecided, bound)

    def _relax(self, state: np.ndarray, bound: float) -> None:
        """Bound a state by its relaxation, and branch on a minimum income or a choice that is partly on."""
        try:
            relaxed = self._current_relaxation().solve(state, self._trials.effort)
        except SolverFailure:
            self._branch(_Node(bound, state), int((state == OPEN).argmax()), OFF)
            return
        if relaxed is None:
            return
        own, share, duals = relaxed
        if (bound := min(bound, own)) <= self._trials.enough:
            return
        if self._root_duals is None:
            self._root_duals = duals
        self._relaxed += 1
        # Ever more rarely, round the relaxation in search of a better valid result.
        if math.isqrt(self._relaxed) ** 2 == self._relaxed:
            self._trials.drop_losers(self._rounded_down(share))
        if (undecided := self._open_incomes(state)).size:
            largest = int(undecided[(share * self._sizes)[undecided].argmax()])
            self._branch(_Node(bound, state, duals), largest, OFF)
            return
        partial = np.minimum(share, 1 - share) * (state == OPEN)
        if partial.max() > 1e-7:
            choice = int((partial * self._sizes).argmax())
            self._branch(_Node(bound, state, duals), choice, int(share[choice] > 0.5))
            return
        self._try_whole(state, bound, share, duals)

    def _rounded_down(self, share: Floats) -> np.ndarray:
        return self._choices.with_needs_met(share > 1 - 1e-7)

    def _try_whole(self, state: np.ndarray, bound: float, share: Floats, duals: Floats) -> None:
        """Judge a relaxation with no choice partly on. If it is valid, it meets the bound.

        Otherwise branch on the largest loser, or else on the choice that is cheapest to turn round.
        """
        verdict = self._trials.judge(share > 0.5)
        if bound <= self._trials.enough:
            return
        _, adds = self._settle_by_prices(state, duals)
        still_open = np.flatnonzero(state == OPEN)
        if verdict and (verdict.losses[still_open] > 0).any():
            self._branch(
                _Node(bound, state, duals), int(still_open[verdict.losses[still_open].argmax()]), OFF
            )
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
            energy = abs(choices.dispatch.matrix[: choices.dispatch.balances]).sum(axis=0) * owned
            self._sizes = (
                np.bincount(choices.owner[owned], energy[owned] * choices.when_on.upper[owned], choices.count)
                + 1
            )
        return self._relaxation

    def _branch(self, node: _Node, choice: int, first: int) -> None:
        """Queue both settings of a choice. Of equal nodes the last pushed is next, so `first` goes last."""
        for setting in (1 - first, first):
            state = node.state.copy()
            state[choice] = setting
            self._push(_Node(node.bound, state, node.duals))
