"""From a sheet's cells to a table, however its author laid it out.

`table_reader.read_table` takes a `Grid` through these steps:

1. `header` finds the header. `naming` tells which of mosim's columns each of its cells names, and in which
   measure, with the words of `vocabulary`.
2. `body` takes the cells below the header, column by column.
3. `totals_and_notes` leaves out the rows that are not data.
4. If the periods run across the sheet, `body` gives each a row of its own.
5. `clock` turns labels such as H1Q3 into the numbers of periods.

`flat` reads a sheet of bids that also describes the units. `proposal` helps the user to say which column is
which, where the headers do not.
"""
