"""The classroom game: teams bid for their plants through workbooks, and computers fill the empty seats."""
