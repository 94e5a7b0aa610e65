"""What the two optimising rule sets share: from fixed on/off choices to quantities and prices.

`welfare` and `european` differ in how they decide what is on. Once that is decided, the market is a linear
programme: its optimum has the quantities, and the duals of its balances are the prices. Either may be one of
many, so most of this package chooses among them by the market's rules, and not by the solver's accident.

Read in this order:

1. `programme`: a linear programme as arrays. `solver` gives it to HiGHS.
2. `limits` and `dispatch`: the market as such a programme. `window` tells which bids need no solver.
3. `solution`: one optimum, with all the others (`face`) and all the valid duals (`duals`).
4. `quantities`: the choice among the optima, by `simple_matching` or else by `fairness`.
5. `prices`: the choice among the duals, by `nearest_prices`, and the `Outcome`.

The rest serves the two searches: `mixed_solver` solves mixed-integer programmes, `pyomo_model` makes one of a
Pyomo model, `coupled` and `turns` help to take them in parts, `equals` settles ties between on and off, and
`conflict` says why a book has no solution.

The order of a programme's rows and columns decides which of several equal optima the solver returns. So a
change to that order can change results.
"""
