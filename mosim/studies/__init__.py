"""Work on many days at once."""
