"""Each feature's length and the extent of all, by Arrow functions in Spark: with_spark.py FILE.parquet"""

import os
import sys

import pyarrow
from pyspark.sql import SparkSession
from pyspark.sql.functions import arrow_udf, spark_partition_id

import geo_max_distance as gmd

os.environ.update(SPARK_LOCAL_IP="127.0.0.1", PYSPARK_PYTHON=sys.executable)
settings = {"spark.driver.host": "127.0.0.1", "spark.ui.enabled": "false", "spark.sql.shuffle.partitions": "2"}
spark = SparkSession.builder.master("local[2]").config(map=settings).getOrCreate()


# Spark hands over bare WKB, so the functions state the CRS.
def length(wkb: pyarrow.Array) -> pyarrow.Array:
    return pyarrow.array(gmd.max_distance(wkb, crs=4326), from_pandas=True)


def gathered(wkb: pyarrow.Array) -> bytes:
    saved: bytes = gmd.Accumulator(crs=4326).add(wkb).to_bytes()
    return saved


features = spark.read.parquet(sys.argv[1]).repartition(2)
lengths = features.select(arrow_udf(length, "double")("geometry").alias("length"))
whole = gmd.Accumulator()
for _, saved in features.groupBy(spark_partition_id()).agg(arrow_udf(gathered, "binary")("geometry")).collect():
    whole.merge(gmd.Accumulator.from_bytes(saved))
print(lengths.groupBy().max("length").collect()[0][0], whole.max_distance())
spark.stop()
