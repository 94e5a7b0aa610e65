"""The charts of a cleared market."""
