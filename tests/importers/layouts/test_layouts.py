"""Each known layout against its fixtures, `GROUP/NAME[.VARIANT].EXT`, and their figures."""

from pathlib import Path

import pytest
import yaml

from desktop_app.core.usage.kinds import PaperBills
from desktop_app.importers import attempt, open_files, read_files
from desktop_app.importers.propose.known import LAYOUTS_FOLDER, matching_layouts

FIXTURES = Path(__file__).parent / "fixtures"
DOCS = Path(__file__).parents[3] / "docs" / "layouts.md"
NAMES = sorted(
    {
        path.relative_to(folder).as_posix().split(".")[0]
        for folder in (LAYOUTS_FOLDER, FIXTURES)
        for path in folder.rglob("[!.]*.*")
    }
)


def figures(imported):
    usage = imported.usage
    if isinstance(usage, PaperBills):
        kwh, exported, kw = (
            [float(bill.figures.get(key, 0)) for bill in usage.bills]
            for key in ("kwh", "kwh_exported", "kw")
        )
        amounts = {"kwh": sum(kwh), "kwh_exported": sum(exported), "peak_kw": max(kw)}
    else:
        amounts = {
            "kwh": usage.total_kwh,
            "kwh_exported": usage.total_kwh_exported or 0,
            "peak_kw": usage.peak_kw,
        }
    return {
        **{key: None if value is None else round(value, 4) for key, value in amounts.items()},
        "kind": imported.kind,
        "first_start": imported.first_start,
        "readings": imported.reading_count,
        "stations": sorted(imported.stations),
        "warnings": sorted({each.code for each in usage.notices if each.severity == "warning"}),
    }


@pytest.mark.parametrize("name", NAMES)
def test_layout(name):
    layout = yaml.safe_load((LAYOUTS_FOLDER / f"{name}.yaml").read_text("utf-8"))
    rows = [row for row in DOCS.read_text("utf-8").splitlines() if f"| `{name}` |" in row]
    assert len(rows) == 1, "list it in docs/layouts.md"
    assert layout["name"] in rows[0]
    assert ("Rebuilt" in rows[0]) == layout["source"].startswith("Rebuilt")

    paths = [path for path in sorted(FIXTURES.glob(f"{name}.*")) if path.suffix != ".yaml"]
    assert paths, "give it a fixture"
    for path in paths:
        imported = read_files([path])
        table = imported.tables[0]
        assert (table.origin, table.layout_name) == ("known", layout["name"]), path.name
        best, *others = (each for each, _ in matching_layouts(table.raw, table.mapping.header_row))
        assert all(len(each.columns) < len(best.columns) for each in others), path.name

        stated = yaml.safe_load(path.with_suffix(".yaml").read_text("utf-8"))
        assert {"kind", "first_start", "kwh"} <= stated.keys(), path.name
        expected, found = {"kwh_exported": 0, "warnings": []} | stated, figures(imported)
        found["first_start"] = found["first_start"].isoformat()
        assert {key: found[key] for key in expected} == expected, path.name


@pytest.mark.parametrize(
    ("headings", "row"),
    [
        pytest.param("Start,Meter,kWh,kW", "{},Garage,2,8", id="not PSEG's meter names"),
        pytest.param(
            "Time Bucket (UTC),House-Mains_A (kWhs),Shed-Mains_A (kWhs)",
            "{},2,1",
            id="one panel may feed the other",
        ),
        pytest.param("Date & Time,use [kW],gen [kW],Lot [kW]", "{},0,0,8", id="no mains sensors"),
        pytest.param("Date & Time,Usage [kWh],Generation [kWh]", "{},{},0", id="no running total"),
        pytest.param(
            "DateTime,Device ID,Name,Device Type,Avg Wattage,kWh",
            "{},aa01,Charger,Car,8000,2",
            id="one device and no total",
        ),
    ],
)
def test_a_lookalike_is_left_to_inference(tmp_path, headings, row):
    path = tmp_path / "lookalike.csv"
    rows = [row.format(f"2025-01-13 0{hour}:00", kwh) for hour, kwh in enumerate([5, 3, 7, 2])]
    path.write_text("\n".join([headings, *rows]), encoding="utf-8")
    assert attempt(open_files([path])).tables[0].origin == "inferred"
