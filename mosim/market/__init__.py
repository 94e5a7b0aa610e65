"""The book that agents submit, its validation, and the shape of what a clearing returns."""
