"""Simple matching: where each period's curves cross, who shares the margin, and at what price."""
