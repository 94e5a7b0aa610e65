"""The Producer workspace."""
