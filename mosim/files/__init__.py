"""Workbooks, CSV files and OMIE days in; workbooks and reports out."""
