"""maxdist beside its peers, file to CSV: run.py [speed] [memory].

Needs `cargo build --release`, `ogr2ogr`, and the packages in requirements.txt. The layers take
600 MB under target/, and the memory check 4 GB more while it runs.
"""

import statistics
import struct
import subprocess
import sys
import time
from pathlib import Path

import numpy
import pandas

import samples

ROOT = Path(__file__).resolve().parents[2]
FOLDER = ROOT / "target" / "file-benchmark"
MAXDIST = ROOT / "target" / "release" / "maxdist"
PEERS = ("SedonaDB", "GeoPandas", "GDAL")
LIMITED: list[str | Path] = ["sh", "-c", 'ulimit -d 131072 && exec "$@"', "sh", MAXDIST]


def timed(command: list[str | Path], target: Path) -> float:
    target.unlink(missing_ok=True)
    start = time.perf_counter()
    subprocess.run(command, check=True)
    return time.perf_counter() - start


def maxdist(source: Path, target: Path, *options: str) -> float:
    return timed([*LIMITED, source, "-o", target, *options], target)


def peer(name: str, recipe: str, source: Path, target: Path) -> float:
    command: list[str | Path] = [sys.executable, Path(__file__).with_name("peers.py"), name, recipe, source, target]
    return float(subprocess.run(command, check=True, capture_output=True).stdout)


def distances(path: Path) -> numpy.ndarray:
    """Sorted, since a parallel peer may reorder its rows."""
    return numpy.sort(pandas.read_csv(path)["distance"].to_numpy())


def speed() -> None:
    ours, planar, theirs = (FOLDER / f"{name}.csv" for name in ("ours", "planar", "theirs"))
    print(f"| File | MB | maxdist, s | {', s | '.join(PEERS)}, s | times the fastest |\n|---|{'--:|' * 6}")
    for source in (FOLDER / name for name in ("parcels.shp", "large.shp", "parcels.geojson")):
        # The peers measure lon/lat in the plane, so that is what their answers are checked against.
        maxdist(source, planar, "--metric", "planar")
        # All pairs of 50,000 vertices take minutes, or more memory than there is.
        recipes = ["hull"] if source.stem == "large" else ["direct", "hull"]
        own_runs: list[float] = []
        peer_runs: dict[tuple[str, str], list[float]] = {(name, recipe): [] for name in PEERS for recipe in recipes}
        for _ in range(3):
            for (name, recipe), seconds in peer_runs.items():
                seconds.append(peer(name, recipe, source, theirs))
                numpy.testing.assert_allclose(distances(theirs), distances(planar), rtol=1e-12)
                own_runs.append(maxdist(source, ours))
        own = statistics.median(own_runs)
        best = [min((statistics.median(peer_runs[name, recipe]), recipe) for recipe in recipes) for name in PEERS]
        cells = " | ".join(f"{seconds:.2f} ({recipe})" for seconds, recipe in best)
        megabytes = source.stat().st_size / 1e6
        print(f"| {source.name} | {megabytes:.0f} | {own:.3f} | {cells} | {min(best)[0] / own:.1f} |")

    runs = [(maxdist(FOLDER / "large_lonlat.shp", ours), maxdist(FOLDER / "large.shp", planar)) for _ in range(15)]
    # UTM's scale is within a thousandth of true here.
    numpy.testing.assert_allclose(distances(ours), distances(planar), rtol=1e-3)
    geodesic, flat = (statistics.median(seconds) for seconds in zip(*runs, strict=True))
    print(f"\nlarge_lonlat.shp, geodesic: {geodesic:.3f} s, {geodesic / flat:.1f} times the planar {flat:.3f} s")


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


def memory() -> None:
    print("\n| Under `ulimit -d 131072` | MB | s | peak resident MB |\n|---|--:|--:|--:|")
    out, peak = FOLDER / "ours.csv", FOLDER / "peak"
    for name, repeat in (("parcels.geojson", repeat_geojson), ("parcels.shp", repeat_shapefile)):
        options = ["--group-by", "district"] if name.endswith(".shp") else []
        source, tenfold = FOLDER / name, FOLDER / f"tenfold_{name}"
        repeat(source, tenfold, 10)
        answers = []
        for layer in (source, tenfold):
            start = time.perf_counter()
            command: list[str | Path] = [
                "time",
                "-f%M",
                "-o",
                peak,
                *LIMITED,
                layer,
                "-o",
                out,
                "--overwrite",
                *options,
            ]
            subprocess.run(command, check=True)
            seconds, megabytes = time.perf_counter() - start, int(peak.read_text()) / 1000
            print(
                f"| {' '.join([layer.name, *options])} | {layer.stat().st_size / 1e6:.0f} | {seconds:.2f} | {megabytes:.0f} |"
            )
            answers.append(distances(out))
        numpy.testing.assert_array_equal(answers[1], numpy.repeat(answers[0], 1 if options else 10))
        for part in FOLDER.glob("tenfold_*"):
            part.unlink()


if __name__ == "__main__":
    samples.write(FOLDER)
    for section in (speed, memory):
        if section.__name__ in sys.argv or len(sys.argv) == 1:
            section()
