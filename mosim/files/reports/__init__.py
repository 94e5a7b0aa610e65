"""Export results as Excel workbooks.

The tables come from `analysis`, as for the window. `sheets` lays one out, and `charts` draws over it.
`workbook` puts a result's together behind `summary_sheet`, and `comparison` those of two results.
"""
