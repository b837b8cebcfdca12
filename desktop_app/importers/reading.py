"""Plain timestamped CSV and single-channel Green Button."""

import csv
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd
from defusedxml.ElementTree import fromstring

from desktop_app.core.errors import InputError
from desktop_app.core.load import DEFAULT_TIMEZONE, Load
from desktop_app.core.progress import Progress
from desktop_app.files import read_bytes
from desktop_app.importers.options import ReadOptions
from desktop_app.importers.results import Imported


def read_history(paths: Sequence[Path], options: ReadOptions, progress: Progress) -> Imported:
    path, zone = paths[0], options.timezone or DEFAULT_TIMEZONE
    content = read_bytes(path, limit_bytes=250_000_000)
    progress(0.1)
    try:
        if content.lstrip().startswith(b"<"):
            root = fromstring(content)
            scale = 10.0 ** (int(root.findtext(".//{*}powerOfTenMultiplier") or 0) - 3)
            found = root.findall(".//{*}IntervalReading")
            starts = np.array([int(r.findtext(".//{*}start") or "") for r in found])
            values = {"kwh": np.array([float(r.findtext("{*}value") or "") * scale for r in found])}
        else:
            rows = list(csv.reader(content.decode("utf-8-sig").lower().splitlines()))
            top = next(i for i, row in enumerate(rows) if "kwh" in "".join(row))
            frame = pd.DataFrame(rows[top + 1 :], columns=rows[top])
            if "date" in frame:
                when = pd.DatetimeIndex(
                    pd.to_datetime(frame["date"] + " " + frame["start time"], format="mixed")
                ).tz_localize(zone)
            else:
                when = pd.DatetimeIndex(pd.to_datetime(frame.iloc[:, 0].str.upper(), utc=True))
            starts = when.as_unit("s").astype("int64").to_numpy()
            values = {
                u: frame[c].to_numpy(float) for u in ("kvarh", "kwh") for c in rows[top] if u in c
            }
        step_s = int(np.median(np.diff(np.unique(starts))))
    except (ValueError, StopIteration, SyntaxError):
        raise InputError(
            f"{path.name} is not a meter file. Choose a CSV or Green Button file."
        ) from None
    slots = (starts - starts.min()) // step_s
    grid = {name: np.full(slots.max() + 1, np.nan) for name in values}
    for name in values:
        grid[name][slots] = values[name]
    load = Load(
        int(starts.min()), step_s // 60, grid["kwh"], zone, kvarh=grid.get("kvarh"), name=path.name
    )
    return Imported(load, "intervals", (), (), len(starts), load.first_start)
