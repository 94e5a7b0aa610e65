"""What the agents submit, the rules that it is cleared under, and the shape of what a clearing returns.

- `schema` and `settings` describe the sheets, and a `book` holds them as they were typed.
- An `auction` is a book's readable rows as arrays: `units`, `blocks`, `orders`, `network` and `contracts`.
- `conditions` and `rule_sets` say which rule set applies what. `ramps`, `power_line` and `transport` are
  rules that several parts of mosim need.
- `validation` lists a book's faults. `edits` and `what_if` make one book from another.
- An `outcome`, its `steps` and its `accounts` come back from a clearing.
"""
