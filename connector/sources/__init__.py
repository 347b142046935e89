"""Datasets from SQL, files and DataFrames, checked and converted to working hours."""
