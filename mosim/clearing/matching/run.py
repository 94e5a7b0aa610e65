"""The `simple` rule set: each period on its own, with no condition."""

import numpy as np

from ...language import tr
from ...market.auction import Auction
from ...market.outcome import Outcome
from ...market.settings import Settings
from ...market.steps import Matched
from ..effort import Effort
from .matcher import Matcher
from .outcome import matched_outcome


def clear_simple(auction: Auction, settings: Settings, effort: Effort) -> Outcome:
    matcher = Matcher(auction, settings, conditioned=np.empty(0, dtype=np.int64))
    matches = []
    for period in range(auction.periods):
        effort.progress(tr("Matching"), period / auction.periods)
        matches.append(matcher.match(period, ceilings=()))
    return matched_outcome(matcher, matches, [Matched(withdrawn=frozenset())], margins={})
