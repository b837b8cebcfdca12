"""A full-size import and search, and every sample record billed. Times are CPU times."""

import gzip
import json
import subprocess
import sys
import time
from collections import Counter
from pathlib import Path

from desktop_app.catalog.openei.convert import record_tariff
from desktop_app.catalog.rate_library import store
from desktop_app.catalog.rate_library.build import import_library
from desktop_app.core.errors import InputError
from tests.benchmarks.timing import Row, within
from tests.builders import bills_for, steady
from tests.catalog.openei.records import random_record

SAMPLE = Path("samples/urdb/commercial-2021.jsonl.xz")
SHARED = Path(__file__).resolve().parents[3] / "shared"
RECORDS = 59_000
NAMES = ("General Service", "Large Power Time of Use", "Small Commercial", "Electric Vehicle")
# Peak memory is read from Linux's /proc, as `ru_maxrss` would count the parent's.
IMPORT = """
import re, sys, time
from pathlib import Path
from desktop_app.catalog.rate_library.build import import_library
import_library(Path(sys.argv[1]))
status = Path("/proc/self/status")
peak_kb = re.search(r"VmHWM:\\s*(\\d+)", status.read_text())[1] if status.exists() else 0
print(time.process_time(), int(peak_kb) * 1024 / 1e6)
"""


def run(folder):
    download, megabytes = made_up_download(folder)
    work = f"Import {RECORDS:,} records, {megabytes:.0f} MB unpacked"
    said = subprocess.check_output([sys.executable, "-c", IMPORT, download], text=True)
    seconds, peak_mb = map(float, said.split())
    yield within(work, seconds, 60)
    if peak_mb:
        yield Row("Its peak memory", "500 MB", f"{peak_mb:.0f} MB", peak_mb <= 500)
    for typed in ("e", "electric coop general service", "valley 1234 gs-7", "nowhere"):
        yield within(f"Search for “{typed}”", cpu_s(store.search, typed, 101), 0.1)
    if (SHARED / SAMPLE).exists():
        import_library(SHARED / SAMPLE)
        counted = outcomes()
        said = ", ".join(f"{count:,} {what}" for what, count in counted.items())
        yield Row("Bill every sample record", "no faults", said, not counted["faults"])


def cpu_s(job, *arguments):
    started = time.process_time()
    job(*arguments)
    return time.process_time() - started


def made_up_download(folder):
    bodies = []
    for seed in range(200):
        record = random_record(seed) | {"description": "Available to any customer. " * 12}
        rest = {
            key: record[key] for key in record.keys() - {"label", "utility", "name", "startdate"}
        }
        bodies.append(json.dumps(rest, separators=(",", ":"))[1:])
    path, size = folder / "usurdb.json.gz", 0
    with gzip.open(path, "wt", encoding="utf-8", compresslevel=1) as file:
        for n in range(RECORDS):
            head = {
                "_id": {"$oid": f"{n:024x}"},
                "eiaId": n % 3000,
                "utilityName": f"River Valley {n % 3000} Electric Coop, Inc",
                "rateName": f"{NAMES[n % 7 % 4]} Schedule GS-{n % 11}",
                "effectiveDate": {"$date": f"{2005 + n // 3000}-01-01T06:00:00Z"},
            }
            size += file.write(f"{',' if n else '['}{json.dumps(head)[:-1]},{bodies[n % 200]}")
        file.write("]")
    return path, size / 1e6


def outcomes():
    """Bill a month on each rate. A fault is a refusal that names no rate, or showing 1970."""
    month = steady("2024-07-01", "2024-08-01", 40, at={"2024-07-09 14:00": 100}, minutes=60)
    counted = Counter(billed=0, refused=0, faults=0)
    for rate in store.every_rate():
        try:
            tariff = record_tariff(store.record_of(rate), "America/New_York")
            result = bills_for(month, tariff)
        except InputError as refusal:
            counted["refused" if rate.name in str(refusal) else "faults"] += 1
            continue
        counted["faults" if "1970" in result.price_dates else "billed"] += 1
        is_warned = any("all-in price" in notice.message for notice in result.notices)
        counted["warned of their all-in price"] += is_warned
        price = result.total / result.bills[0].kwh
        is_odd = price > 1 or (price < 0.02 and not result.delivery_only)
        counted["outside 2¢ to $1 a kWh on this load with no such warning"] += (
            is_odd and not is_warned
        )
    return counted
