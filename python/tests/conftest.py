import io
import os
import subprocess
from pathlib import Path

import geopandas
import pandas
import pytest

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture(scope="session")
def data():
    return ROOT / "data"


@pytest.fixture(scope="session")
def countries(data):
    return geopandas.read_file(data / "countries.shp").set_index("name")


@pytest.fixture(scope="session")
def maxdist():
    """Runs the command that `cargo test` has built, and gives its rows."""
    binary = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")) / "debug" / "maxdist"

    def rows(*arguments):
        run = subprocess.run([binary, *arguments], capture_output=True, check=False)
        assert run.returncode in (0, 1), run.stderr
        return pandas.read_csv(io.BytesIO(run.stdout), engine="pyarrow")

    return rows
