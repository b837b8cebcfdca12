"""Describing a site, the planning tabs and the proposal, by clicks and keys."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QMessageBox

from desktop_app.ui.planning.range_label import BillRangeLabel
from tests.planning.making import book, two_hours
from tests.ui.planning.bench import APRIL

EASTERN = two_hours(zone="America/New_York")


def test_a_new_estimate_from_a_kind_a_utility_and_a_name(bench):
    dialog, document = bench.describe(), bench.document
    bench.qtbot.keyClicks(dialog.site_name, "Town Hall")
    bench.qtbot.keyClicks(dialog.utility, "Unitil")
    bench.qtbot.keyClicks(dialog.form.kind, "Overnight")
    bench.type(dialog.form.rows[0].ports, "3")
    bench.qtbot.keyClick(dialog.site_name, Qt.Key.Key_Return)  # Before the figures have caught up.
    bench.wait(lambda: document.result)
    site = document.plan.site
    assert (site.kind, site.ports, site.sessions_per_day, site.kwh_per_session) == (
        "fleet",
        3,
        3,
        40,
    )
    assert (document.estimate.site_name, document.estimate.tariff.id) == (
        "Town Hall",
        "unitil-gd-2-ev",
    )
    assert (len(document.result.bills), document.plan.growth_percent) == (12, 0)

    line = BillRangeLabel(document)
    bench.qtbot.addWidget(line)
    bench.wait(lambda: line.bill_range)
    assert "8 in 10 bills are $" in line.text()
    document.set_option("supply_price", "0.10")
    assert "$" not in line.text()
    document.set_usage(EASTERN)
    assert line.isHidden()


def test_an_impossible_site_is_explained_and_what_was_typed_is_kept(bench):
    dialog = bench.describe()
    bench.type(dialog.form.rows[0].sessions, "200")
    bench.wait(lambda: not dialog.ok.isEnabled())
    assert "cannot serve 200 sessions a day" in dialog.problem.text()
    assert dialog.figures[0][1].text() == "—"
    bench.click(dialog.form.add_group)
    bench.wait(lambda: dialog.draft)
    assert (dialog.draft.site.ports, dialog.draft.site.sessions_per_day) == (8, 200 + 4 * 6.5)
    dialog.reject()
    assert bench.document.study is None


def test_chargers_join_a_building_and_leave_it_again(bench):
    document, building = bench.document, two_hours(days=30, zone="America/New_York")
    bench.open(building, book("unitil-gd-2-ev"))
    for shared in (True, False):
        dialog = bench.describe()
        assert dialog.on_building.isChecked() != shared
        bench.click(dialog.on_building)
        with bench.qtbot.waitSignal(dialog.accepted, timeout=60_000):
            bench.click(dialog.ok)
        assert document.study.building is (building if shared else None)
        assert document.estimate.options == ({"separately_metered": "false"} if shared else {})
        assert len(document.result.bills) == (1 if shared else 12)


def test_unsaved_paper_bills_are_not_replaced_without_asking(bench):
    bench.open(APRIL, book("versant-business-eco"), modified=True)
    dialog = bench.describe()
    bench.qtbot.keyClick(dialog.on_building, Qt.Key.Key_Space)  # The chargers get their own meter.
    bench.click(dialog.ok)
    question = dialog.findChild(QMessageBox)
    bench.click(question.escapeButton())
    assert bench.document.estimate.usage is APRIL
    assert dialog.result() != QDialog.DialogCode.Accepted
    dialog.reject()
