"""The `spanish` rule set: simple matching, then repair until every accepted unit's conditions hold.

Every condition is met by giving a unit a ceiling in a period, and matching that period again.
`matching` says what a ceiling and a slot are. Read in this order:

- `run` withdraws units one by one until the day is valid, and `search` then looks for a fairer choice.
- `repair` tries one combination of withdrawn units, on a `schedule`.
- `limits` trims units to what their other periods allow. `ramps` is such a limit.
- `indivisible` and `minimum_income` are the other two conditions.
- `lifting` takes away the ceilings whose cause has gone.
"""
