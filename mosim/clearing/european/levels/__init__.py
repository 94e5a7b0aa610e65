"""Search by a mixed-integer model that knows the level of each price.

Branching does badly on hundreds of choices of single periods, such as indivisible blocks. A mixed-integer
solver does well on those, but it must be told that a setting has to be valid, and that depends on the prices.

The model
---------

Each period gets a *ladder* of prices, taken from its bids. Each zone has a *switch*, a column that is 0 or 1,
for each rung, which says that its price is above that rung. Equilibrium and the no-loss rule then become rows
between these switches, the choices' switches and the dispatch's columns:

    a seller below the price sells all, and one above it only its Minimum     `model`
    a zone is dearer than its neighbour only behind a full link               `model`
    an accepted indivisible block is not above the price                      `model`
    a ramp excuses a block from its merit only where it is tight              `tight_ramps`, `least_outputs`
    an accepted unit or order does not lose, with each price rounded up       `incomes`

The bound
---------

Take any valid setting with its quantities, and set the switches by its true prices. Then every row holds:
each module says why. So the model admits every valid setting at its own welfare, and its optimum is a bound.
This stays true when rows or rungs are left out. The reverse is not claimed, for a price may lie between two
rungs. So the judge sees each answer, and `rounds` adds rows until the model's best answer is valid.

An example
----------

Town buys 90 MWh. Hydro offers 60 at 20 EUR/MWh, Gas 100 at 60, and Coal an indivisible 50 at 30. The most
welfare, 6,700 EUR, has Coal on. But then Hydro is cut and sets a price of 20, at which Coal loses.

>>> from mosim.clearing.effort import Effort
>>> from mosim.clearing.european.choices import Choices
>>> from mosim.clearing.european.levels.model import LevelModel
>>> from mosim.clearing.optimum.mixed_solver import solve_mixed
>>> from mosim.market.book import Book
>>> from mosim.market.schema import BIDS
>>> from mosim.sheets.table import Table
>>> bids = [("Hydro", "sell", 60, 20), ("Coal", "sell", 50, 30, "yes"), ("Gas", "sell", 100, 60)]
>>> bids += [("Town", "buy", 90, 100)]
>>> rows = [dict(zip(("unit", "side", "energy", "price", "indivisible"), bid), period=1) for bid in bids]
>>> book = Book(Table.from_rows(BIDS, rows))
>>> model = LevelModel(Choices(book.auction, book.settings), is_fine=False)
>>> model.ladders.rungs[0].tolist()
[20.0, 30.0, 60.0]

The model sees that in one solve. Coal on needs a price above the rung of 20, which has Hydro sell all its 60
MWh, and 110 MWh are too many. So Coal is off, and Gas sells 30:

>>> answer = solve_mixed(*model.programme.build(), Effort())
>>> round(-answer.objective), model.setting_in(answer.solutions[-1]).tolist()
(6000, [False])
"""
