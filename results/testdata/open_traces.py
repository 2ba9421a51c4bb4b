"""Open the runs under a folder as analysts do, and check them against their summaries."""

import json
import math
import sys
from pathlib import Path

import pandas as pd
import polars as pl
import pyarrow as pa


def check_file(path: Path) -> None:
    schema = pa.ipc.open_file(path).schema
    assert schema.metadata[b"format"] == b"1", path
    for field in schema:
        assert b"unit" in field.metadata, (path, field)
        assert field.metadata[b"description"], (path, field)
    assert pd.read_feather(path).shape == pl.read_ipc(path).shape, path


def check_totals(run: Path) -> None:
    power = pd.read_feather(run / "power.arrow")
    assert (power.demand_bps.isna() == (power.kind != "ru")).all()
    ues = pl.read_ipc(run / "throughput.arrow")
    for variant in json.loads((run / "summary.json").read_bytes())["variants"]:
        energy_j = power[power.variant == variant["name"]].energy_j.sum()
        assert math.isclose(energy_j, variant["energy_j"])
        bits = ues.filter(pl.col("variant") == variant["name"])["delivered_bits"].sum()
        assert math.isclose(bits, variant["delivered_bits"])
    sites = pl.read_ipc(run / "sites.arrow")
    joined = pl.read_ipc(run / "power.arrow").join(sites, on="entity")
    assert len(joined) == (power.kind == "ru").sum()


runs = sorted(Path(sys.argv[1]).iterdir())
assert runs
for folder in runs:
    traces = sorted(folder.glob("*.arrow"))
    assert len(traces) == 5, traces
    for trace in traces:
        check_file(trace)
    check_totals(folder)
