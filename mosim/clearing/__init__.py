"""The rule sets, and one file for each rule that they share."""
