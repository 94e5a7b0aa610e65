"""A result for an audience: on a projector, or on paper."""
