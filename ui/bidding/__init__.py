"""The workspace in which a producer works out its offers."""
