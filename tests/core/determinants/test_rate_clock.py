"""Times with no zone, on rates whose clocks change on other nights or never."""

from dataclasses import replace
from datetime import datetime, timedelta
from decimal import Decimal
from zoneinfo import ZoneInfo

import numpy as np
import pytest

from desktop_app.core.billing import calculate
from desktop_app.core.determinants.rate_clock import on_clock
from desktop_app.core.estimate import Estimate
from desktop_app.core.usage.load import Load
from desktop_app.importers import ReadOptions, read_files
from desktop_app.planning.simulation.simulate import simulate
from desktop_app.planning.simulation.site import Site
from desktop_app.planning.study import Study
from desktop_app.storage.estimate_file import read_document, save_document
from tests.builders import bills_for, instant_s, notice, own_rate, steady

PHOENIX = "America/Phoenix"
SPRING, FALL = ("2024-03-01", "2024-04-10"), ("2024-10-01", "2024-11-20")
FROM_SUMMER = ("2023-07-01", "2024-07-01")


def rate_in(zone):
    tariff = own_rate(
        """
includes_supply: true
periods:
  peak: {label: Peak, hours: [{times: 16:00-17:00}]}
  other: {label: Other, hours: [{times: 17:00-16:00}]}
versions:
  - effective: 2023-07-01
    through: 2026-01-01
    source: Test
    charges: [{name: Energy, on: kwh, price: {by_period: {peak: 0.5, other: 0.1}}}]
"""
    )
    return tariff.model_copy(update={"timezone": zone})


def by_hour(moment):
    return 10 + moment.hour + moment.day / 100


def idle_at_night(moment):
    return by_hour(moment) if moment.hour > 5 else 0


def spike_in_the_fall_hour(moment):
    return 500 if moment == datetime(2024, 11, 3, 1) else by_hour(moment)


def hourly_file(folder, span, kwh_at, zone=PHOENIX, **options):
    """The zone's wall-clock hours as an imported file, and the kWh that were written."""
    first, stop = (datetime.fromisoformat(day).replace(tzinfo=ZoneInfo(zone)) for day in span)
    instants_s = range(int(first.timestamp()), int(stop.timestamp()), 3600)
    stamps = [datetime.fromtimestamp(s, first.tzinfo).replace(tzinfo=None) for s in instants_s]
    rows = [f"{stamp},{kwh_at(stamp)}" for stamp in stamps]
    (folder / "meter.csv").write_text("\n".join(["Start,kWh", *rows]), encoding="utf-8")
    # These loads climb all day, as a total that starts again at midnight would.
    usage = read_files([folder / "meter.csv"], ReadOptions(cumulative="no", **options)).usage
    return usage, [kwh_at(stamp) for stamp in stamps]


@pytest.mark.parametrize(
    ("zone", "span", "kwh_at", "options"),
    [
        *((PHOENIX, span, by_hour, {}) for span in (SPRING, FALL, FROM_SUMMER)),
        *((PHOENIX, span, idle_at_night, {}) for span in (SPRING, FALL, FROM_SUMMER)),
        (PHOENIX, FALL, spike_in_the_fall_hour, {}),
        (PHOENIX, FALL, by_hour, {"clock": "standard"}),
        ("Pacific/Honolulu", FROM_SUMMER, by_hour, {}),
        ("America/Chicago", FROM_SUMMER, by_hour, {}),
        ("Europe/Paris", SPRING, by_hour, {}),
    ],
)
def test_a_file_is_billed_as_written_before_and_after_saving(tmp_path, zone, span, kwh_at, options):
    usage, written = hourly_file(tmp_path, span, kwh_at, zone, **options)
    estimate = Estimate(usage, rate_in(zone))
    save_document(Study(estimate), tmp_path / "site.chargebill")
    for each in (estimate, read_document(tmp_path / "site.chargebill").estimate):
        result = calculate(each)
        assert result.load.first_start.replace(tzinfo=None) == datetime.fromisoformat(span[0])
        assert result.load.kwh == pytest.approx(written)
        assert {n.code for n in result.notices if n.severity == "warning"} <= {"spikes"}
        assert not notice(result, "repeated_hour_missing")


def test_a_standard_time_meter_stays_one_where_clocks_change(tmp_path):
    usage, _ = hourly_file(tmp_path, SPRING, by_hour)
    result = bills_for(usage, rate_in("America/Chicago"))
    assert result.load.last_end.hour == 1
    assert notice(result, "standard_time")


def test_a_simulated_year_keeps_its_hours_energy_and_peak():
    load = simulate(Site(year=2025))
    eastern, arizona = (bills_for(load, rate_in(zone)) for zone in (load.timezone, PHOENIX))
    for one, other in zip(eastern.bills, arizona.bills, strict=True):
        assert (one.kwh, one.peak_kw) == (other.kwh, other.peak_kw)
        assert one.determinants.kwh_by_period()["peak"] == pytest.approx(
            other.determinants.kwh_by_period()["peak"], abs=Decimal("0.002")
        )
        assert not other.partial
    assert not notice(arizona, "gaps")


def test_an_hour_that_the_rates_clock_skips_goes_to_the_nearest_hours():
    kwh = np.array([9.0, 8, 3, 5, *[1] * 20])
    load = Load(instant_s("2024-03-10 00:00-07:00"), 60, kwh, PHOENIX, timezone_assumed=True)
    moved = on_clock(load, "America/New_York")
    assert moved.kwh.tolist() == [9, 8, 5 + 3, *[1] * 20]
    assert moved.last_end - moved.first_start == timedelta(days=1)
    assert "Mar 10, 2024" in notice(moved, "hour_spare")


def test_an_hour_that_the_rates_clock_repeats_is_named():
    start_s = instant_s("2024-11-03 00:00-07:00")
    load = Load(start_s, 60, np.arange(1.0, 25), PHOENIX, timezone_assumed=True)
    moved = on_clock(load, "America/New_York")
    assert moved.kwh.tolist() == [1, 2, 0, *range(3, 25)]
    assert "Nov 3, 2024" in notice(moved, "hour_unread")


def test_a_spare_hour_never_makes_a_peak_and_what_is_left_out_is_said():
    moved = on_clock(replace(steady(*FALL, 10), timezone_assumed=True), PHOENIX)
    assert moved.peak_kw == 10
    assert "10 kWh did not fit" in notice(moved, "hour_spare")
