"""A row's summary is true of each period that the row names."""

import numpy as np
import pytest

import mosim
from mosim.analysis.bid_results import of_rows
from mosim.analysis.explain.reasons import reason_labels
from tests.books import book_of, buy, sell


@pytest.mark.parametrize("seed", range(10))
def test_a_row_s_figures_are_the_least_and_most_of_its_periods(seed):
    random = np.random.default_rng(seed)
    spans = [sorted(random.integers(1, 7, 2).tolist()) for _ in range(6)]
    offers = [
        sell(f"S{index}", 10, int(random.integers(1, 50)), f"{first}-{last}")
        for index, (first, last) in enumerate(spans)
    ]
    demand = [buy("D", int(random.integers(1, 30)), 99, hour) for hour in range(1, 7)]
    result = mosim.clear(book_of(*offers, *demand))
    rows = random.permutation(6)[:4]
    groups = of_rows(result, rows)
    for at, row in enumerate(rows):
        first, last = spans[row]
        energies = result.energy(f"S{row}")[first - 1 : last]
        prices = result.prices()[first - 1 : last]
        assert [end[at] for end in groups.accepted()] == [min(energies), max(energies)]
        assert [end[at] for end in groups.prices()] == [min(prices), max(prices)]
        assert groups.total_accepted()[at] == pytest.approx(sum(energies))
        for reason in reason_labels(result, np.flatnonzero(result.auction.blocks.row == row)):
            assert reason.partition(" by ")[0] in groups.reasons()[at]
