"""The classroom game in the window: the lecturer's view, and playing alone."""
