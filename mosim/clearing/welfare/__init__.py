"""The `welfare` rule set: the textbook optimisation."""
