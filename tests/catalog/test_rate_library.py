"""The rate library: reading bulk files, replacing the library, searching and rivals."""

import csv
import gzip
import json
import lzma
import sqlite3
from contextlib import closing
from datetime import date
from decimal import Decimal as D
from itertools import islice
from pathlib import Path

import pytest

from desktop_app.catalog.library import load_catalog, save_user_tariff
from desktop_app.catalog.lookup import load_tariff
from desktop_app.catalog.rate_library import bulk_file, store
from desktop_app.catalog.rate_library.build import import_library
from desktop_app.catalog.rate_library.rates import library_rivals
from desktop_app.core.errors import CancelledError, InputError
from tests.benchmarks.rate_library import SAMPLE, outcomes
from tests.builders import bills_for, line, one_bill, paper, steady
from tests.catalog.openei.bulk import PRAIRIE, exported, write_download

WHOLE = json.dumps(PRAIRIE).encode()
LINES = "\n".join(map(json.dumps, PRAIRIE)).encode()


def rate(label):
    return load_tariff(f"openei-{label}", timezone="America/New_York")


def labels(rates):
    return [each.id.removeprefix("openei-") for each in rates]


@pytest.fixture
def library(tmp_path):
    return import_library(write_download(tmp_path))


@pytest.mark.parametrize(
    "content",
    [gzip.compress(WHOLE), json.dumps({"items": PRAIRIE}, indent=1).encode(), lzma.compress(LINES)],
    ids=["packed list", "unpacked reply", "packed lines"],
)
def test_each_form_is_read_in_pieces(tmp_path, monkeypatch, content):
    monkeypatch.setattr(bulk_file, "_PIECE_CHARS", 8000)
    (file := tmp_path / "download").write_bytes(content)
    done = []
    assert import_library(file, done.append).summary == "Imported 13 rates of 2 utilities."
    assert done == sorted(done) and done[-1] == 1
    assert one_bill(paper({"kwh": 1000}), rate("gs")).total == 20 + 100


def test_a_library_of_format_1_is_searched_and_billed():
    frozen = Path(__file__).parent / "frozen" / "rate-library-format-1.sqlite"
    store.library_file().parent.mkdir(parents=True, exist_ok=True)
    store.library_file().write_bytes(frozen.read_bytes())
    assert store.about().size == "13 rates of 2 utilities"
    assert len(store.every_rate()) == 13
    assert "gs" in labels(store.search("prairie general"))
    assert one_bill(paper({"kwh": 1000}), rate("gs")).total == 20 + 1000 * D("0.10")


def test_csv_columns_become_tiers_seasons_and_a_ratchet(tmp_path):
    months = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"]
    cells = {"label": "a", "utility": "U", "name": "N", "startdate": "7/6/2007 6:00"}
    cells |= {"energyratestructure/period0/tier1rate": 0.05, "lookbackpercent": 0.5}
    cells |= {f"energyratestructure/period0/tier0{k}": v for k, v in (("max", 100), ("rate", 0.2))}
    cells |= {f"flatdemandstructure/period{n}/tier0rate": 4 + n for n in (0, 1)}
    cells |= {f"flatDemandMonth_{name}": float(name == "mar") for name in months}
    cells |= {f"lookbackmonth{n}": n == 1 for n in range(12)}
    with gzip.open(file := tmp_path / "usurdb.csv.gz", "wt", newline="") as out:
        csv.writer(out).writerows([cells, cells.values()])
    import_library(file)
    usage = paper({"kwh": 0, "kw": 200}, {"kwh": 0, "kw": 100}, {"kwh": 300, "kw": 10})
    # March: half of February's 100 kW, since January does not count.
    assert bills_for(usage, rate("a")).bills[2].total == 100 * D("0.2") + 200 * D("0.05") + 50 * 5
    assert store.find("openei-a").effective == date(2007, 7, 6)


def test_the_real_csv_rows(shared):
    def imported(number):
        import_library(shared / "samples" / "urdb" / f"bulk_csv_row_{number}.csv")
        (only,) = store.every_rate()
        return only.effective, load_tariff(only.id, timezone="America/New_York")

    april = steady("2024-04-01", "2024-05-01", 200)
    since, lodi = imported(1)
    assert (since, line(one_bill(april, lodi), "Demand").amount) == (date(2007, 7, 6), 780)
    since, kutztown = imported(2)
    energy = 200 * (150 * D("0.1216") + 100 * D("0.1029") + 50 * D("0.0883") + 420 * D("0.0803"))
    assert one_bill(april, kutztown).total == energy + 125 * D("15.36") + 75 * D("12.68")
    assert since is None
    since, riverside = imported(3)
    assert (since, riverside.availability.closed) == (date(2013, 3, 23), True)
    assert "does not know" not in str([each.notes for each in (lodi, kutztown, riverside)])


def test_real_records_bill_or_are_refused_by_name(shared, tmp_path):
    """One in 200. The benchmark `rate_library` takes them all."""
    with lzma.open(shared / SAMPLE) as lines:
        (file := tmp_path / "some.jsonl").write_bytes(b"".join(islice(lines, 0, None, 200)))
    import_library(file)
    counted = outcomes()
    assert (counted["billed"] + counted["refused"], counted["faults"]) == (54, 0)
    assert counted["billed"] > 50


@pytest.mark.parametrize(
    ("content", "says"),
    [
        (gzip.compress(WHOLE)[:-20], "cut short"),
        (WHOLE[:-1], "cut short"),
        (LINES[:-9], "record 13"),
        (b"\x1f\x8bnot packed at all", "cannot be unpacked"),
        (b"label,utility,name,eiaid\na,b,c,1\nd,e", "line 3"),
        (b"start,kWh\n2024-01-01,5", "no OpenEI rates"),
        (b"<html>Not found</html>", "no OpenEI rates"),
        (b"", "no OpenEI rates"),
    ],
    ids=range(8),
)
def test_a_failed_import_leaves_the_old_library(library, tmp_path, user_folder, content, says):
    (file := tmp_path / "bad.gz").write_bytes(content)
    with pytest.raises(InputError, match=f"bad.gz.*{says}"):
        import_library(file)
    assert (store.about().rates, list(user_folder.iterdir())) == (13, [store.library_file()])


def test_so_does_a_cancelled_one(library, tmp_path, user_folder):
    def cancel_at_the_end(done):
        if done == 1:
            raise CancelledError

    with pytest.raises(CancelledError):
        import_library(write_download(tmp_path, PRAIRIE[:1]), cancel_at_the_end)
    assert (store.about().rates, list(user_folder.iterdir())) == (13, [store.library_file()])


def test_a_newer_or_damaged_library_is_explained(library):
    with closing(sqlite3.connect(store.library_file())) as file:
        file.execute("PRAGMA user_version = 2")
    with pytest.raises(InputError, match="newer ChargeBill"):
        store.search("prairie")
    store.library_file().write_bytes(b"scribble" * 200)
    with pytest.raises(InputError, match="download again"):
        store.search("prairie")


def test_search_puts_current_business_rates_first(library):
    found = store.search("prairie")
    assert labels(found) == [
        *("gs", "small", "large", "tiny", "supply", "pumps", "mills", "undated"),
        *("home", "ended", "renamed", "old"),
    ]
    assert [each.dates for each in found[7:11]] == [
        "Undated prices",
        "Prices of Jan 1, 2025",
        "Prices of Jan 1, 2024, ended Jun 1, 2024",
        "Prices of Jan 1, 2020, since replaced",
    ]
    for typed in ("PL&P gs1", "prair GS-1", "gs 1"):
        assert labels(store.search(typed)) == ["gs", "old"]
    assert store.search("% '") == store.search("nowhere") == []


def test_utilities_named_alike_stay_apart(tmp_path):
    name = "Tri-County Electric Coop, Inc (South {})"
    records = [
        exported(state, "General", utilityName=name.format(state), eiaId=number)
        for number, state in enumerate(("Carolina", "Dakota"))
    ]
    imported = import_library(write_download(tmp_path, [*records, records[0], {"note": 1}]))
    assert "Left out 2 entries" in imported.summary
    assert load_catalog().rivals(rate("dakota").utility, rate("dakota")) == []


def test_rivals_are_current_and_of_the_same_sector(library):
    def rivals(label):
        return set(labels(load_catalog().rivals("prairie-light-power", rate(label))))

    assert rivals("gs") == rivals("old") == {"small", "large", "tiny", "supply", "undated"}
    assert rivals("home") == rivals("mills") == set()
    save_user_tariff(rate("small"))
    assert labels(load_catalog().rivals("prairie-light-power", rate("gs"))).count("small") == 1


def test_with_no_rate_of_ones_own_a_record_is_old_beside_the_newest(tmp_path):
    records = [
        exported(label, f"General {label}", effectiveDate={"$date": f"{year}-01-01T00:00:00Z"})
        for label, year in (("stale", 2012), ("fresh", 2024))
    ]
    import_library(write_download(tmp_path, records))
    found = library_rivals("prairie-light-power", None, "America/Chicago", ()).tariffs
    doubted = [t for t in found if any(not c.assumed for c in t.availability.conditions)]
    assert (len(found), labels(doubted)) == (2, ["stale"])
