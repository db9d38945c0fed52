"""Each feature's length and the extent of all, by an Arrow function in DuckDB: with_duckdb.py FILE.parquet"""

import sys

import duckdb
import pyarrow

import geo_max_distance as gmd


# DuckDB hands over bare WKB, so the function states the CRS.
def length(wkb: pyarrow.Array) -> pyarrow.Array:
    return pyarrow.array(gmd.max_distance(wkb, crs=4326), from_pandas=True)


database = duckdb.connect(config={"autoinstall_known_extensions": False})
database.execute("SET enable_geoparquet_conversion = false")
database.create_function("max_distance", length, ["BLOB"], "DOUBLE", type="arrow", null_handling="special")

features = database.read_parquet(sys.argv[1])
whole = gmd.Accumulator(crs=4326)
for batch in features.select("geometry").to_arrow_reader():
    whole.add(batch["geometry"])
print(features.max("max_distance(geometry)").fetchall()[0][0], whole.max_distance())
