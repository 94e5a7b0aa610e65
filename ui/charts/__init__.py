"""Charts of a result. One chart a file."""
