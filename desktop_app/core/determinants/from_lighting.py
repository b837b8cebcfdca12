"""From a list of lights to billing determinants."""

from collections import Counter, defaultdict
from dataclasses import replace
from decimal import Decimal
from difflib import get_close_matches

from desktop_app.core import words
from desktop_app.core.amounts import ZERO, to_quantity
from desktop_app.core.determinants.billing_periods import ONE_DAY, add_months
from desktop_app.core.determinants.from_paper_bills import typed_period
from desktop_app.core.determinants.model import ALL_HOURS, Determinants, Measured
from desktop_app.core.errors import InputError
from desktop_app.core.notices import Notice
from desktop_app.core.tariff.model import LightingRules, Tariff
from desktop_app.core.tariff.options import OptionValues
from desktop_app.core.tariff.queries import demands_in_use, needs_highest_kw, prices_by_time_of_use
from desktop_app.core.tariff.rules import Charge
from desktop_app.core.usage.kinds import FixtureCount, Lighting


def measure_lighting(tariff: Tariff, lighting: Lighting, option_values: OptionValues) -> Measured:
    rules = tariff.lighting
    if rules is None:
        raise InputError(
            f"{tariff.name} is not a lighting rate, so it cannot price a list of lights. "
            "Choose a lighting rate, or open meter data."
        )
    has_demand = demands_in_use(tariff, option_values) or needs_highest_kw(tariff)
    if has_demand or prices_by_time_of_use(tariff, option_values):
        raise InputError(
            f"{tariff.name} is priced by {'demand' if has_demand else 'time of use'}, which a list "
            "of lights does not show. Choose another lighting rate, or open meter data."
        )
    if not lighting.fixtures:
        raise InputError("The list of lights is empty. Add at least one fixture.")
    listed = [(entry, _listed_fixture(tariff, entry)) for entry in lighting.fixtures]
    lights = [(entry, fixture, _kwh_each(rules, fixture, entry)) for entry, fixture in listed]
    determinants = []
    for month in range(lighting.months):
        start = add_months(lighting.start, month)
        end = add_months(lighting.start, month + 1) - ONE_DAY
        counts: Counter[str] = Counter()
        twelfths: defaultdict[str, Decimal] = defaultdict(Decimal)
        kwh = ZERO
        for entry, fixture, kwh_each in lights:
            if entry.months and start.month not in entry.months:
                continue
            kwh += entry.count * kwh_each
            if fixture:
                counts[fixture.name] += entry.count
                twelfths[fixture.name] += Decimal(12 * entry.count) / (len(set(entry.months)) or 12)
        kwh = to_quantity(kwh)
        hours, spans = typed_period(tariff, start, end, {ALL_HOURS: kwh}, {})
        period = Determinants(start, end, False, hours, kwh, ZERO, spans)
        determinants.append(replace(period, fixtures=counts, fixture_twelfths=dict(twelfths)))
    notices = (_part_year_notice(tariff, *each) for each in listed if 0 < len(each[0].months) < 12)
    return Measured(tuple(determinants), tuple(notices))


def _part_year_notice(tariff: Tariff, entry: FixtureCount, fixture: Charge | None) -> Notice:
    said = f'"{entry.fixture}" is billed only in {words.months_of_year(entry.months)}.'
    name = _plain(entry.fixture)
    periodic = next((f for f in tariff.fixtures() if _plain(f.name) == f"{name} periodic"), None)
    if periodic:
        advice = f'Its price is for year-round service; list it as "{periodic.name}" instead.'
    elif fixture and fixture.yearly:
        advice = "Its whole yearly price is spread over those months."
    elif name.endswith(" periodic"):
        return Notice("part_year_lights", "info", said)
    else:
        advice = (
            "The rate has no part-year price for it; ask whether the utility bills it all year."
        )
    return Notice("part_year_lights", "warning", f"{said} {advice}")


def _plain(name: str) -> str:
    return " ".join(name.casefold().replace(",", "").replace("–", "-").split())


def _listed_fixture(tariff: Tariff, entry: FixtureCount) -> Charge | None:
    """The book's fixture of this name. A rate that prices none accepts any name."""
    fixtures = {_plain(fixture.name): fixture for fixture in tariff.fixtures()}
    if _plain(entry.fixture) in fixtures or not tariff.prices_fixtures:
        return fixtures.get(_plain(entry.fixture))
    near = get_close_matches(_plain(entry.fixture), fixtures, n=3, cutoff=0)
    suggestions = words.listed([f'"{fixtures[name].name}"' for name in near], "or")
    raise InputError(
        f'{tariff.name} has no fixture "{entry.fixture}". Use a name from the rate’s details, '
        f"such as {suggestions}."
    )


def _kwh_each(rules: LightingRules, fixture: Charge | None, entry: FixtureCount) -> Decimal:
    if entry.kwh_each is not None:
        return entry.kwh_each
    if fixture and fixture.kwh_each is not None:
        return fixture.kwh_each
    if entry.watts is not None and rules.hours_a_month:
        return entry.watts * rules.hours_a_month / 1000
    needed = "its input watts" if rules.hours_a_month else "its monthly kWh, from a bill"
    raise InputError(f'The utility gives no kWh for "{entry.fixture}". Enter {needed}.')
