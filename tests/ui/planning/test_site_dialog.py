"""Groups, fleets and traffic cases in the site dialog."""

import pytest
from PySide6.QtWidgets import QLabel

from desktop_app.planning.simulation.chargers import ChargerGroup
from desktop_app.planning.simulation.simulate import simulate
from desktop_app.planning.simulation.site import Site
from tests.planning.making import book
from tests.ui.driving import cells


def test_added_level_2_ports_get_their_own_traffic_and_three_cases(bench):
    dialog = bench.describe()
    bench.click(dialog.form.add_group)
    bench.type(dialog.form.rows[1].ports, "6")
    bench.type(dialog.form.rows[1].port_kw, "7.2")
    bench.wait(lambda: dialog.draft)
    traffic = [(g.kind, g.sessions_per_day, g.kwh_per_session) for g in dialog.draft.site.groups]
    assert traffic == [("highway", 26, 36), ("public-l2", 9, 9)]
    # 4 ports at 1, 6.5 and 15 a day, and 6 at 0.7, 1.5 and 2.69.
    assert cells(dialog.cases)[0] == ["Sessions a day", "8.2", "35", "76.1"]
    assert not any("seed" in each.text().lower() for each in dialog.findChildren(QLabel))
    dialog.reject()


def test_changing_the_kind_keeps_the_typed_chargers(bench):
    dialog = bench.describe()
    row = dialog.form.rows[0]
    bench.type(row.ports, "3")
    bench.type(row.port_kw, "180")
    bench.qtbot.keyClicks(dialog.form.kind, "Overnight")
    bench.type(row.miles, "120")
    bench.qtbot.keyClicks(row.parked_from, "9 PM")
    (group,) = dialog.form.site().groups
    assert (group.ports, group.port_kw, group.kwh_per_session) == (3, 180, 120 * 0.5)
    assert (group.fleet.vehicles, group.fleet.parked_hours) == (3, 9)
    dialog.reject()


@pytest.mark.parametrize(("saved_kw", "expected_kw"), [(4 * 0.1, 6 * 0.1), (2.5, 2.5)])
def test_a_reopened_sites_standby_load_follows_its_ports_unless_it_was_set(
    bench, saved_kw, expected_kw
):
    groups = (ChargerGroup(ports=4, port_kw=150),)
    site = Site(kind="urban", groups=groups, sessions_per_day=8, kwh_per_session=20)
    bench.open(simulate(site.model_copy(update={"standby_kw": saved_kw})), book("unitil-gd-2-ev"))
    dialog = bench.describe()
    bench.type(dialog.form.rows[0].ports, "6")
    assert dialog.form.site().standby_kw == pytest.approx(expected_kw)
    dialog.reject()


def test_a_site_with_one_stream_of_drivers_is_shown_unchanged(bench):
    groups = (ChargerGroup(ports=1, port_kw=150), ChargerGroup(ports=3, port_kw=7.2))
    site = Site(kind="urban", groups=groups, sessions_per_day=8, kwh_per_session=20, seed=5)
    bench.open(simulate(site), book("unitil-gd-2-ev"))
    dialog = bench.describe()
    assert dialog.draft.site == site
    dialog.reject()
