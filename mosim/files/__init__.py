"""Workbooks, CSV files and OMIE days in; workbooks and reports out.

`loading` opens any input. An OMIE day goes to `omie`. Any other file goes from bytes to cells in `formats`,
from cells to tables in `layout`, and from tables to a book in `book_reader`.

`book_writer` saves a book, and `reports` exports results. All files are written whole through `disk`.
"""
