"""Public meter exports and charging logs against their independently counted totals."""

import json
from datetime import datetime

import pytest

from desktop_app.core.errors import InputError
from desktop_app.importers import ReadOptions, read_files

ANSWERS = {
    "enel_wide_96_columns.csv": {"unit": "kwh"},
    "lbnl_headerless_15min_kw.csv": {"unit": "kw"},
    "sam_8760_single_column.csv": {"unit": "kw", "year": 2023},
}


@pytest.mark.parametrize("folder", ["greenbutton", "interval", "charging-logs"])
def test_totals(shared, folder):
    cases = json.loads((shared / "samples" / "expected.json").read_text(encoding="utf-8"))
    cases = [case for case in cases if case["file"].startswith(folder) and "kwh" in case]
    assert cases
    for case in cases:
        path = shared / "samples" / case["file"]
        options = ReadOptions(timezone=case.get("timezone"), **ANSWERS.get(path.name, {}))
        imported = read_files([path], options)
        load = imported.usage
        found = {
            "readings": imported.reading_count,
            "interval_minutes": load.interval_minutes,
            "kwh": load.total_kwh,
            "kwh_exported": load.total_kwh_exported,
            "peak_kw": load.peak_kw,
        }
        expected = {key: case[key] for key in found if key in case}
        assert {key: found[key] for key in expected} == pytest.approx(expected, abs=1e-4), path.name
        assert not any("unit or channel" in notice.message for notice in load.notices), path.name
        if "first_start" in case:
            assert imported.first_start == datetime.fromisoformat(case["first_start"]), path.name


def test_gas_is_refused_by_name(shared):
    with pytest.raises(InputError, match=r"nationalgrid_ma_gas_only\.xml holds gas"):
        read_files([shared / "samples" / "greenbutton" / "nationalgrid_ma_gas_only.xml"])
