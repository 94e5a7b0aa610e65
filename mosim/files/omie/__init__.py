"""The files that OMIE, the Iberian market operator, publishes."""
