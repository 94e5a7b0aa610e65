"""From a book to its result. Start at `run.clear`.

`matching` is the `simple` rule set, on which `spanish` is built. `welfare` and `european` optimise, and
`optimum` has what those two share. Each returns an `Outcome`, which `settlement` turns into money.
"""
