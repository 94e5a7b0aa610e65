"""The pages of the market's sidebar."""
