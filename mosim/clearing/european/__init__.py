"""The `european` rule set: the most welfare at which no accepted order loses.

The problem
-----------

A *choice* is something that is accepted or rejected as a whole: a unit with an income condition, an
indivisible block, or a block order. A *setting* says of each choice whether it is on or off. Given a setting,
the market is a linear programme (`optimum.dispatch`), whose optimum has the quantities and whose duals are
the prices. The setting is *valid* if no choice that is on loses at those prices. The task is:

    maximise    welfare(setting)    over all settings
    such that   the setting is valid

Without the second line this is an ordinary mixed-integer programme. With it, it is not, because the prices
are no variables of that programme: they follow from its solution. So the work is divided. A search proposes
settings, and proves by bounds that those it skips are no better. One judge says whether a setting is valid.

An example
----------

Town buys 120 MWh at up to 100 EUR/MWh. Gas offers 200 MWh at 50. Coal offers 100 MWh at 10, but must earn
4,500 EUR. Lignite offers 60 MWh at 15, but must earn 2,100 EUR. There are two choices, and so four settings:

    Coal  Lignite   price   welfare   valid
    off   off        50      6,000    yes
    off   on         50      8,100    yes
    on    off        50     10,000    yes, and the best
    on    on         15     10,700    no: both lose

>>> import mosim
>>> from mosim.market.schema import BIDS, UNITS
>>> from mosim.sheets.table import Table
>>> bids = [("Coal", "sell", 100, 10), ("Lignite", "sell", 60, 15), ("Gas", "sell", 200, 50)]
>>> bids += [("Town", "buy", 120, 100)]
>>> rows = [dict(zip(("unit", "side", "energy", "price"), bid), period=1) for bid in bids]
>>> terms = [{"unit": "Coal", "fixed": 4500}, {"unit": "Lignite", "fixed": 2100}]
>>> result = mosim.clear(mosim.Book(Table.from_rows(BIDS, rows), Table.from_rows(UNITS, terms)), "european")
>>> result.energy("Coal"), result.energy("Lignite"), result.prices(), result.accounts.day_welfare
([100.0], [0.0], [50.0], 10000.0)

Read in this order
------------------

1. `choices` numbers the choices, and turns a setting into the limits of the linear programme.
2. `no_loss` has the rule that no accepted order loses, and `validity` tests one setting by it. `judge` keeps
   the verdicts and the best valid setting.
3. `branching` is one search, a branch and bound. It suits choices that span the day, as on a real day.
4. `levels` is the other, a mixed-integer model of the prices. It suits many choices of single periods.
5. `plan` cuts the day into `parts`, picks a search for each, and gives it a `start` and its time.
6. `run` prices the best setting, after `sharing` has shared its ties.

Among equally good settings, the first that is found stays. So a change to the order of a search can change
results.
"""
