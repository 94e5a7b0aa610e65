"""The verdict of "What would it have taken?": the one finding that matters most."""

from dataclasses import dataclass, replace
from enum import Enum

from ...language import N_, tr
from ...result import Result
from .causes import Bidder
from .findings import DiffersFromResult
from .levers import AllPrices, BlockPrice, FixedTerm, Lever, VariableTerm
from .trials import LeverSearch, LeverTrial
from .verdict import RowMeasure, VerdictClaim, VerdictRow, VerdictTable, energy_rows, exact_row

_CAPTIONS: dict[type[Lever], str] = {
    BlockPrice: N_("Price of the block"),
    AllPrices: N_("Change in all its prices"),
    VariableTerm: N_("Variable term"),
    FixedTerm: N_("Fixed term"),
}


class SearchFinding(Enum):
    WAY_IN = N_("{subject} would be accepted {setting}.")
    STAYS_IN = N_("{subject} would still be accepted {setting}.")
    NO_WAY_IN = N_("{subject} stayed out: the search found no change that lets it in.")
    NO_WAY_IN_TIME = N_("{subject} stayed out, but the time ran out before the search had ended.")
    IN_AFTER_ALL = N_("{subject} is accepted as it stands when the market is cleared again.")
    OUT_AFTER_ALL = N_("{subject} is not accepted as it stands when the market is cleared again.")
    NO_TIME = N_("The time ran out before the first trial.")


@dataclass(frozen=True)
class SearchVerdict(VerdictClaim):
    finding: SearchFinding
    lever: Lever
    value: float
    label: str
    """That of the lever's unit."""
    leaves_orders_aside: bool
    """Whether the unit has block orders besides its blocks, which alone count as success."""
    is_estimate: bool
    table: VerdictTable

    def text(self) -> str:
        sentence = tr(self.finding.value, subject=self._subject(), setting=self.lever.setting(self.value))
        return tr("An estimate: {verdict}", verdict=sentence) if self.is_estimate else sentence

    def _subject(self) -> str:
        lever = self.lever
        if isinstance(lever, BlockPrice):
            return str(
                Bidder(self.label, sells=True, has_orders=False, period=lever.period, block=lever.number)
            )
        unit = self.label
        if self.leaves_orders_aside:
            unit = tr("{unit}, not counting its block orders,", unit=unit)
        return replace(lever, unit=unit).subject()


def search_verdict(
    result: Result, searches: list[LeverSearch], differences: list[DiffersFromResult], is_estimate: bool
) -> SearchVerdict:
    """Tell a way in, if any lever found one. Otherwise tell of the first lever."""
    auction = result.auction
    unit = auction.units.index[searches[0].lever.unit]
    label = auction.units.label[unit]
    leaves_orders_aside = bool(auction.has_bids[unit]) and unit in auction.orders.unit

    def verdict(finding: SearchFinding, lever: Lever, value: float, table: VerdictTable) -> SearchVerdict:
        return SearchVerdict(finding, lever, value, label, leaves_orders_aside, is_estimate, table)

    # If the bid as it stands comes out otherwise, the other findings do not start from the result shown.
    if differences:
        first = differences[0]
        finding = SearchFinding.IN_AFTER_ALL if first.is_accepted else SearchFinding.OUT_AFTER_ALL
        return verdict(finding, first.lever, first.value, VerdictTable())

    tried = [search for search in searches if search.made]
    if not tried:
        return verdict(SearchFinding.NO_TIME, searches[0].lever, searches[0].scale.present, VerdictTable())
    losing = [search for search in tried if not search.lever.energy_won(result)]
    # That a plant which asks too much gets in by raising its prices may be true, but is seldom what it wants.
    for search in sorted(losing, key=LeverSearch.turns_the_unusual_way):
        unchanged = search.made[search.scale.present]
        # A lever that drops the income terms may need no other change.
        if unchanged.energy:
            return verdict(SearchFinding.WAY_IN, search.lever, unchanged.value, _energy_table(unchanged))
        if turn := search.turn():
            return verdict(SearchFinding.WAY_IN, search.lever, turn[0].value, _turn_table(search, *turn))

    search = tried[0]
    if search in losing:
        trials = VerdictRow(N_("Trials"), sum(len(search.made) for search in losing), RowMeasure.COUNT)
        is_unfinished = any(search.ran_out_of_time for search in searches)
        finding = SearchFinding.NO_WAY_IN_TIME if is_unfinished else SearchFinding.NO_WAY_IN
        return verdict(finding, search.lever, search.scale.present, VerdictTable((trials,)))
    accepted, rejected = search.turn() or (search.hardest(), None)
    table = _turn_table(search, accepted, rejected)
    return verdict(SearchFinding.STAYS_IN, search.lever, accepted.value, table)


def _energy_table(trial: LeverTrial) -> VerdictTable:
    return VerdictTable(energy_rows({N_("Energy accepted"): trial.energy}))


def _turn_table(search: LeverSearch, accepted: LeverTrial, rejected: LeverTrial | None) -> VerdictTable:
    lever = search.lever
    values = {} if isinstance(lever, AllPrices) else {N_("As bid"): search.scale.present}
    values[N_("Accepted at")] = accepted.value
    if rejected:
        values[N_("No result at") if rejected.is_refused else N_("Not accepted at")] = rejected.value
    measure = RowMeasure.MONEY if isinstance(lever, FixedTerm) else RowMeasure.PRICE
    rows = tuple(exact_row(label, value, measure) for label, value in values.items())
    return VerdictTable(rows + _energy_table(accepted).rows, _CAPTIONS[type(lever)])
