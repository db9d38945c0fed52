"""Seeded layers for the file benchmarks."""

import struct
from pathlib import Path

import geopandas
import numpy
import shapely

UTM_33N = "EPSG:32633"


def polygons(sizes: list[int], radius: float, seed: int) -> geopandas.GeoDataFrame:
    """Jagged rings with the given vertex counts, scattered over a UTM zone, with four attributes."""
    random = numpy.random.default_rng(seed)
    count, counts = len(sizes), numpy.array(sizes)
    owner = numpy.repeat(numpy.arange(count), counts)
    step = numpy.arange(counts.sum()) - numpy.repeat(counts.cumsum() - counts, counts)
    angle = -2 * numpy.pi * (step + 0.8 * random.random(len(owner))) / counts[owner]
    reach = radius * random.uniform(0.2, 1, count)[owner] * random.uniform(0.5, 1, len(owner))
    x = random.uniform(300e3, 700e3, count)[owner] + reach * numpy.cos(angle)
    y = random.uniform(5300e3, 5700e3, count)[owner] + reach * numpy.sin(angle)
    attributes = {
        "id": numpy.arange(count),
        "name": [f"parcel {number}" for number in range(count)],
        "district": random.integers(0, 1000, count),
        "value": random.uniform(0, 1e6, count).round(2),
    }
    rings = shapely.linearrings(x, y, indices=owner)
    return geopandas.GeoDataFrame(attributes, geometry=shapely.polygons(rings), crs=UTM_33N)


def write(folder: Path) -> None:
    """Writes the layers, unless they are there."""
    if (folder / "complete").exists():
        return
    folder.mkdir(parents=True, exist_ok=True)
    small = polygons(numpy.random.default_rng(0).integers(4, 40, 300_000).tolist(), 100, seed=1)
    small.to_file(folder / "parcels.shp", RESIZE="YES")
    small.to_crs(4326).to_file(folder / "parcels_lonlat.shp", RESIZE="YES")
    small.to_crs(4326).to_file(folder / "parcels.geojson", COORDINATE_PRECISION=7)
    large = polygons([50_000] * 100, 20_000, seed=2)
    large.to_file(folder / "large.shp")
    large.to_crs(4326).to_file(folder / "large_lonlat.shp")
    buffers = large.set_geometry(large.centroid.buffer(20_000, resolution=12_500))
    buffers.to_file(folder / "buffers.shp")
    buffers.to_crs(4326).to_file(folder / "buffers_lonlat.shp")
    (folder / "complete").touch()


def repeat_geojson(source: Path, target: Path, times: int) -> None:
    head, bracket, rest = source.read_bytes().partition(b'"features": [')
    features = rest[: rest.rindex(b"]")]
    with target.open("wb") as out:
        out.write(head + bracket + features)
        for _ in range(times - 1):
            out.write(b"," + features)
        out.write(b"]}")


def repeat_shapefile(source: Path, target: Path, times: int) -> None:
    shp, shx, dbf = (source.with_suffix(suffix).read_bytes() for suffix in (".shp", ".shx", ".dbf"))
    entries = numpy.frombuffer(shx[100:], ">u4").reshape(-1, 2)
    shifted = [(entries + [copy * (len(shp) - 100) // 2, 0]).astype(">u4").tobytes() for copy in range(times)]
    (rows_at,) = struct.unpack_from("<H", dbf, 8)

    def header(old: bytes) -> bytes:
        return old[:24] + struct.pack(">I", 50 + times * (len(old) - 100) // 2) + old[28:100]

    table_header = dbf[:4] + struct.pack("<I", times * len(entries)) + dbf[8:rows_at]
    for suffix, pieces in {
        ".shp": [header(shp), *[shp[100:]] * times],
        ".shx": [header(shx), *shifted],
        ".dbf": [table_header, *[dbf[rows_at:].rstrip(b"\x1a")] * times],
        ".prj": [source.with_suffix(".prj").read_bytes()],
    }.items():
        with target.with_suffix(suffix).open("wb") as out:
            out.writelines(pieces)
