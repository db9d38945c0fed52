"""Each feature's length and the extent of all, on two worker processes: with_dask.py FILE.parquet"""

import functools
import sys

import dask
import dask_geopandas
from distributed import Client, LocalCluster

import geo_max_distance as gmd


def extent(frame: dask_geopandas.GeoDataFrame) -> gmd.Accumulator:
    parts = [dask.delayed(lambda part: gmd.Accumulator().add(part))(part) for part in frame.to_delayed()]
    return functools.reduce(gmd.Accumulator.merge, dask.compute(*parts), gmd.Accumulator())


def cluster(workers: int = 2) -> LocalCluster:
    return LocalCluster(n_workers=workers, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0")


if __name__ == "__main__":
    with cluster() as local, Client(local):
        frame = dask_geopandas.read_parquet(sys.argv[1]).repartition(npartitions=4)
        lengths = frame.map_partitions(gmd.max_distance, meta=(None, float)).compute()
        print(lengths.max(), extent(frame).max_distance())
