"""Reads each format that maxdist writes with GDAL's ogrinfo: read_back_with_gdal.py MAXDIST."""

import json
import math
import subprocess
import sys
import tempfile
from pathlib import Path

DATA = Path(__file__).resolve().parents[1] / "data"
Row = dict[str, tuple[str, str]]


def run(*command: str | Path) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout


def rows(path: Path, *options: str) -> list[Row]:
    """Each feature's fields, by name, as a type and a value."""
    features: list[Row] = []
    for line in run("ogrinfo", "-ro", "-q", "-al", *options, path).splitlines():
        field, equals, value = line.strip().partition(") = ")
        if line.startswith("OGRFeature"):
            features.append({})
        elif equals:
            name, _, kind = field.partition(" (")
            features[-1][name] = (kind.replace("64", ""), repr(float(value)) if kind == "Real" else value)
    return features


def crs(source: Path | str) -> set[str]:
    return set(run("gdalsrsinfo", "-o", "proj4", source).split())


def check_layer(source: Path, layer: Path, own_crs: str | None, is_geodesic: bool) -> None:
    assert crs(layer) == crs(own_crs or source), f"{layer}: {crs(layer)}"
    length = "ST_Length(geometry, 1)" if is_geodesic else "ST_Length(geometry)"
    lengths = rows(layer, "-dialect", "sqlite", "-sql", f"SELECT {length} AS length FROM {layer.stem}")
    assert lengths, f"{layer}: GDAL finds no features"
    for original, row, measured in zip(rows(source), rows(layer), lengths, strict=True):
        assert original.items() <= row.items(), f"{layer}: {original} became {row}"
        assert row["distance"][0] == "Real"
        assert math.isclose(float(row["distance"][1]), float(measured["length"][1]), rel_tol=1e-9), (row, measured)


def main(maxdist: str, folder: Path) -> None:
    typed = folder / "typed.geojson"
    properties = {"name": "Łódź 東京", "count": 2**53 + 1, "share": 2.0, "gap": None}
    line = {"type": "LineString", "coordinates": [[400000, 100000], [400003, 100004]]}
    member = {"type": "name", "properties": {"name": "EPSG:27700"}}
    feature = {"type": "Feature", "properties": properties, "geometry": line}
    typed.write_text(json.dumps({"type": "FeatureCollection", "crs": member, "features": [feature]}))
    countries, europe = DATA / "countries.shp", DATA / "central_europe.shp"
    custom = "+proj=laea +lat_0=52 +lon_0=10 +x_0=0 +y_0=0 +ellps=GRS80 +units=m +no_defs"

    cases = [(countries, "geojsonl", None)] + [
        (source, extension, own_crs)
        for source, own_crs in ((countries, None), (europe, None), (europe, custom), (typed, None))
        for extension in ("geojson", "shp")
    ]
    for number, (source, extension, own_crs) in enumerate(cases):
        layer = folder / f"lines{number}.{extension}"
        run(maxdist, source, "-o", layer, *(["--crs", own_crs] if own_crs else []))
        check_layer(source, layer, own_crs, is_geodesic=source == countries)

    # CSV and plain JSON hold no geometry. GDAL reads the first, and it must agree with the second.
    table = folder / "table.csv"
    run(maxdist, countries, "--fields", "all", "-o", table)
    objects = json.loads(run(maxdist, countries, "--fields", "all", "--format", "json"))
    for row, expected in zip(rows(table), objects, strict=True):
        assert (row["name"][1], float(row["distance"][1])) == (expected["name"], expected["distance"])
    print(f"gdal: {len(cases) + 1} passed, 0 failed")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(sys.argv[1], Path(scratch))
