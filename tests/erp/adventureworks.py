"""Loads the AdventureWorks CSV files into PostgreSQL: `python -m tests.erp.adventureworks FOLDER URL`."""

import gzip
import sys
from pathlib import Path

import pandas as pd
import psycopg
from sqlalchemy import make_url

TABLES = [
    "Production.BillOfMaterials",
    "Production.Product",
    "Production.ProductModel",
    "Production.ProductSubcategory",
    "Purchasing.ProductVendor",
    "Purchasing.Vendor",
    "Sales.SalesOrderDetail",
    "Sales.SalesOrderHeader",
]


def column_type(name, cells):
    if name.endswith("Date"):
        return "timestamp"
    if name.endswith("Flag"):
        return "boolean"
    return {"i": "bigint", "f": "numeric"}.get(cells.dtype.kind, "text") if cells.notna().any() else "text"


def load(folder, url):
    address = make_url(url).set(drivername="postgresql").render_as_string(hide_password=False)
    with psycopg.connect(address) as connection:
        for table in TABLES:
            [path] = folder.glob(f"{table}.csv*")
            sample = pd.read_csv(path, nrows=3000, dtype_backend="numpy_nullable")
            columns = ", ".join(f"{name} {column_type(name, cells)}" for name, cells in sample.items())
            connection.execute(f"CREATE SCHEMA IF NOT EXISTS {table.split('.')[0]}")
            connection.execute(f"CREATE TABLE {table} ({columns})")
            with connection.cursor().copy(f"COPY {table} FROM STDIN (FORMAT csv, HEADER)") as copy:
                copy.write(gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes())
            connection.execute(f"ANALYZE {table}")


if __name__ == "__main__":
    load(Path(sys.argv[1]), sys.argv[2])
