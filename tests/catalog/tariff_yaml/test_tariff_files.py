"""The tariff reader, as a rate analyst making honest mistakes meets it."""

import re
import shutil
import subprocess
import sys
from decimal import Decimal as D
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from desktop_app.catalog.library import built_in_files, built_in_tariffs, load_catalog
from desktop_app.catalog.lookup import load_tariff, looks_like_rate_file, parse_holidays
from desktop_app.catalog.tariff_yaml.file import check_tariff_file, parse_tariff, tariff_text
from desktop_app.catalog.tariff_yaml.json_schema import schema_text
from desktop_app.catalog.tariff_yaml.located_yaml import TariffFileError
from desktop_app.core.errors import InputError
from desktop_app.core.usage.load import Load
from desktop_app.paths import BUILT_IN_TARIFFS
from desktop_app.reports.rates.details_text import details_text
from tests.builders import bills_for, instant_s, notice, one_bill, paper, steady
from tests.catalog.openei.records import random_record, small_record, write_record

DOCS = Path(__file__).parents[3] / "docs"
PAGE = (DOCS / "tariff-format.md").read_text(encoding="utf-8")
EXAMPLE = re.search(r"```yaml\n(.*?)```", PAGE, re.DOTALL)[1]
FROZEN = Path(__file__).parents[1] / "frozen" / "my-rate-format-1.yaml"


def written(folder, *changes):
    text = EXAMPLE
    for old, new in changes:
        assert old in text
        text = text.replace(old, new, 1)
    (folder / "gt.yaml").write_text(text, encoding="utf-8")
    return folder / "gt.yaml"


def faults_in(path):
    """Each fault's message, by the text of its line."""
    with pytest.raises(TariffFileError) as caught:
        check_tariff_file(path)
    lines = path.read_text(encoding="utf-8").splitlines()
    return [(lines[problem.line - 1], problem.message) for problem in caught.value.problems]


def test_the_example_in_the_docs_passes_and_bills_as_they_say(tmp_path):
    tariff, proofs = check_tariff_file(written(tmp_path))
    assert f"the prices give {len(proofs)} printed totals" in PAGE
    kwh = steady("2025-07-01", "2025-08-01", 10).kwh
    july = Load(instant_s("2025-07-01T00:00-05:00"), 15, kwh, "America/Chicago")
    # 22 working days of 8 hours are peak: 1,760 of 7,440 kWh. Demand is at its 20 kW floor.
    lines = ("25", "170", "107.71", "195.96", "156.24", "855.60")
    assert one_bill(july, tariff).total == sum(map(D, lines)) == D("1510.51")
    assert "$1,510.51" in PAGE


@pytest.mark.parametrize(
    ("old", "new", "on_line", "says"),
    [
        ("price: 25.00", "prise: 25.00", "prise", 'Did you mean "price"?'),
        ("periods:\n", "period:\n", "period:", 'Did you mean "periods"?'),
        ("12:00-20:00", "12:00-19:00", "periods:", "uncovered: 7 PM to 8 PM on weekdays"),
        ("12:00-20:00", "11:00-20:00", "periods:", "overlapping: 11 AM to 12 PM"),
        ("12:00-20:00", "12pm-8pm", "12pm", "like 08:00-20:00"),
        ("2.100¢", "2.100", "Transmission", "looks like cents"),
        ("2.100¢", "$0.021¢", "Transmission", "not both"),
        ("2.100¢", "1e-99999999", "Transmission", "at most 12 decimals"),
        ("2.100¢", "2.100¢, price: 3¢", "Transmission", "already given"),
        ("2.100¢", "{by_block: [1¢, 2¢]}", "Transmission", "2 block prices"),
        ("2.100¢", "{by_month: {July: 2¢, other: 2¢}}", "Transmission", "like 2025-07"),
        ("2.100¢", "2.100¢, periods: [peak, peak]", "Transmission", "listed twice"),
        ("25.00}", "1,025.00}", "Customer", "A comma ends a value"),
        ("on: month,", "on: month, yearly: true,", "Customer", "only for a fixture"),
        ("8.50}", "8.05}", "per: month", "is $195.00, but the prices give $186.00"),
        ("on: peak_demand", "on: demand", "Demand charge", "Use one of"),
        ("floor: 20", "ratchet: {percent: 0.8, bills: 11}", "ratchet", "not 0.8"),
        ("floor: 20", "ratchet: {percent: 80%, bills: 11}", "ratchet", "no unit or % sign"),
        ("section: Supply", "section: supply", "supply", "will not count as supply"),
        ("2025-07-01", "7/1/2025", "effective", "like 2025-07-01"),
        ("2025-07-01", "0225-07-01", "effective", "Check this date"),
        ("  peak:\n", "  Peak:\n", "Peak:", "lower-case"),
        ("label: Off-peak", "label: Peak", "periods:", '2 periods called "peak"'),
        ("[6, 7, 8, 9]", "[6, 7, 8]", "seasons", "exactly one season"),
        ("    label: Peak", "\tlabel: Peak", "label", "spaces, not tabs"),
        ("America/Chicago", "Central", "timezone", "not a time zone"),
        ("format: 2", "format: 3", "format", "newer ChargeBill"),
        ("format: 2", "format: 2\nuses: [nobody/common]", "uses", "_shared.yaml"),
    ],
)
def test_one_mistake_is_one_fault_on_its_line(tmp_path, old, new, on_line, says):
    ((line, message),) = faults_in(written(tmp_path, (old, new)))
    assert on_line in line
    assert says in message


def test_every_fault_is_reported_at_once(tmp_path):
    changes = [
        ("category: business", "category: commercial"),
        ("Christmas Day]", "Xmas]"),
        ("12:00-20:00", "12:00-19:00"),
        ("    source: Example Power, Rate GT\n", ""),
        ("price: 25.00", "prise: 25.00"),
        ("on: peak_demand", "on: demand"),
        ("2.100¢", "2.100"),
        ("winter: 9.8¢", "wintr: 9.8¢"),
    ]
    places = ["category", "Xmas", "periods", "effective", "prise", "Demand", "2.100", "wintr"]
    found = faults_in(written(tmp_path, *changes))
    assert all(place in line for place, (line, _) in zip(places, found, strict=True))


@given(st.data())
def test_a_damaged_file_is_refused_or_bills_but_never_crashes(data):
    lines = EXAMPLE.splitlines()
    junk = st.sampled_from(["", "0", "-1", "x", "[]", "{}", "[a]", "{a: b}", "1e30", "kwh", "nan"])
    for number in data.draw(st.lists(st.integers(1, len(lines) - 1), min_size=1, max_size=3)):
        head, colon, _ = lines[number].partition(": ")
        lines[number] = f"{head}{colon}{data.draw(junk)}" if "{" not in head else ""
    try:
        tariff = parse_tariff("\n".join(lines), Path("gt.yaml"))
    except TariffFileError as error:
        assert all(1 <= problem.line <= len(lines) for problem in error.problems)
        assert error.problems
    else:
        assert tariff.name in details_text(tariff)
        assert one_bill(steady("2025-07-02", "2025-07-09", 10), tariff).total > 0


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("a: &a [x, x]\n" + "".join(f"{'a' * n}: [*a, *a]\n" for n in range(2, 40)), "aliases"),
        ("a: " + "[" * 100_000, "nest"),
        ("a: " + "[" * 30 + "]" * 30, "nested too deeply"),
        ("a: [" + "1," * 200_000 + "]", "too long"),
        ("#" * 2_000_001, "larger than the limit"),
        ("", "one set of keys"),
    ],
    ids=["aliases", "endless nesting", "nesting", "length", "size", "empty"],
)
def test_files_that_are_no_tariff(tmp_path, text, says):
    (tmp_path / "odd.yaml").write_text(text, encoding="utf-8")
    with pytest.raises(InputError, match=says):
        load_tariff(tmp_path / "odd.yaml")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_as_windows_saves_it(tmp_path, encoding):
    (tmp_path / "saved.yml").write_bytes(EXAMPLE.replace("\n", "\r\n").encode(encoding))
    assert load_tariff(tmp_path / "saved.yml") == load_tariff(written(tmp_path))


def test_a_faulty_file_never_stops_the_other_rates(tmp_path, user_folder):
    (folder := user_folder / "tariffs").mkdir(parents=True)
    written(folder, ("price: 25.00", "prise: 25.00"))
    shutil.copy(FROZEN, folder / "mine.yml")
    catalog = load_catalog()
    assert len(catalog.tariffs) == len(built_in_tariffs()) + 1
    assert [problem[:16] for problem in catalog.problems] == ["gt.yaml, line 26"]


def test_prices_that_miss_their_printed_totals_bill_with_a_warning(tmp_path):
    usage = steady("2025-07-02", "2025-07-09", 10)
    assert not notice(bills_for(usage, load_tariff(written(tmp_path))), "tariff_note")
    mistyped = load_tariff(written(tmp_path, ("2.100¢", "0.21")))
    assert "may be mistyped" in notice(bills_for(usage, mistyped), "tariff_note")


def test_a_file_saved_by_the_first_release_still_bills_the_same():
    figures = {"kwh:peak": 100, "kwh:off_peak": 1000, "kw:peak": 30}
    bills = bills_for(paper(figures, figures, first="2025-12-01"), load_tariff(FROZEN)).bills
    # 30 × 8.50 + 1,000 × 0.0345, and then 100 × 0.0612, or 100 × 1.25 + 1,100 × 0.11.
    assert [bill.total for bill in bills] == [D("295.62"), D("535.50")]


def test_only_a_built_in_file_passes_as_a_book(tmp_path):
    assert load_tariff(BUILT_IN_TARIFFS / "ui" / "gs-evse.yaml") == load_tariff("ui-gs-evse")
    assert load_tariff(shutil.copy(BUILT_IN_TARIFFS / "ui" / "gs-evse.yaml", tmp_path)).is_users


def test_every_rate_survives_export():
    for tariff in built_in_tariffs():
        assert parse_tariff(tariff_text(tariff), Path("exported.yaml")) == tariff


def test_the_published_schema_is_current():
    # To renew it: chargebill tariffs schema > docs/tariff.schema.json
    assert (DOCS / "tariff.schema.json").read_text(encoding="utf-8").strip() == schema_text()


def test_the_schema_accepts_sound_files_and_no_others(tmp_path):
    pytest.importorskip("check_jsonschema")
    sound = [FROZEN, written(tmp_path), *built_in_files().values()]
    record = load_tariff(write_record(tmp_path, random_record(5)), timezone="UTC")
    for tariff in (record, *built_in_tariffs()[::8]):
        sound.append(tmp_path / f"{tariff.id}.yaml")
        sound[-1].write_text(tariff_text(tariff), encoding="utf-8")
    faulty = {
        "unknown-key.yaml": EXAMPLE.replace("price: 25", "prise: 25"),
        "no-basis.yaml": EXAMPLE.replace("on: month, ", ""),
        "no-zone.yaml": EXAMPLE.replace("timezone: America/Chicago", ""),
    }
    for name, text in faulty.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    command = [
        sys.executable,
        "-m",
        "check_jsonschema",
        "--schemafile",
        DOCS / "tariff.schema.json",
    ]
    ran = subprocess.run(
        [*command, *sound, *faulty], cwd=tmp_path, capture_output=True, check=False
    )
    assert set(re.findall(r"(\S+\.yaml)::", ran.stdout.decode(errors="replace"))) == set(faulty)


def test_telling_a_rate_from_a_charging_log(tmp_path):
    log = write_record(tmp_path, [{"start": "2024-01-01 08:00", "energy": 12}], "log.json")
    rates = [write_record(tmp_path, small_record()), written(tmp_path)]
    assert all(map(looks_like_rate_file, rates))
    assert not any(map(looks_like_rate_file, [log, tmp_path / "gone.json", tmp_path / "a.csv"]))


def test_holidays_by_name():
    assert parse_holidays("none") == ()
    assert len(parse_holidays("Federal")) == 11
    assert parse_holidays("christmas, new years") == ("New Year's Day", "Christmas Day")
    with pytest.raises(InputError, match=r'--holidays: "Easter" is not a holiday'):
        parse_holidays("Easter")
