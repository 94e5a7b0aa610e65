"""The `mosim` command. `commands` has the group and the short commands, and each longer one has a file."""
