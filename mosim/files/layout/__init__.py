"""From a sheet's cells to a table, however its author laid it out."""
