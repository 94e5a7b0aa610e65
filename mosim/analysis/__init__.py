"""What people read of a result: its explanations, its comparisons, and the tables of window and export."""
