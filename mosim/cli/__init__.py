"""The `mosim` command."""
