"""The `welfare` rule set: the textbook optimisation.

It maximises what buyers bid less what sellers ask, with a switch for each seller and period that has a least
output. The prices are the duals of the balances once the switches are fixed. Nothing keeps a unit from losing
at those prices, which is the difference from `european`.

L sells 80 MWh whole or not at all, at 20 EUR/MWh. Running it saves the dear G, so it runs. Then A sets the
price, and L loses 10 EUR on each MWh:

>>> import mosim
>>> from mosim.market.schema import BIDS
>>> from mosim.sheets.table import Table
>>> bids = [("A", "sell", 50, 10), ("L", "sell", 80, 20, "yes"), ("G", "sell", 100, 50)]
>>> bids += [("D", "buy", 100, 60)]
>>> rows = [dict(zip(("unit", "side", "energy", "price", "indivisible"), bid), period=1) for bid in bids]
>>> result = mosim.clear(mosim.Book(Table.from_rows(BIDS, rows)), "welfare")
>>> result.energy("A"), result.energy("L"), result.energy("G"), result.prices()
([20.0], [80.0], [0.0], [10.0])

Read in this order:

1. `model`: the objective and each family of constraints, over the `variables`.
2. `data`: which units have a switch, and the limits that a setting of the switches leaves.
3. `run`: solve the model, and hand its switches to the `optimum` package for quantities and prices.
4. `apart`: solve it in the parts that nothing couples.
"""
