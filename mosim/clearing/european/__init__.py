"""The `european` rule set: the best welfare at which no accepted order loses."""
