"""Which rate is offered first for some usage."""

from datetime import date
from decimal import Decimal as D

import pytest

from desktop_app.core.tariff.model import Availability
from desktop_app.core.usage.kinds import FixtureCount, Lighting
from desktop_app.planning.suggested_rate import suggested_rate
from tests.builders import paper
from tests.planning.dispatch.sites import charges
from tests.planning.making import rate

RATES = {
    each.id: each
    for each in (
        rate(
            "lamps",
            category="lighting",
            lighting={},
            versions=charges({"on": "kwh", "price": "0.10"}),
        ),
        rate("home", category="home"),
        rate("small", availability={"limits": [{"on": "highest_kw", "below": 50}]}),
        rate("large"),
        rate("larger"),
        rate("elsewhere", utility="other"),
    )
}


@pytest.mark.parametrize(
    ("kw", "last", "more", "offered"),
    [
        (49, None, {}, "small"),
        (50, None, {}, "large"),
        (50, None, {"quick": True}, "small"),
        (50, "small", {}, "large"),
        (49, "larger", {}, "larger"),
        (50, "home", {}, "home"),
        (49, "lamps", {}, "small"),
        (49, "elsewhere", {}, "elsewhere"),
        (49, "larger", {"utility": "other"}, "elsewhere"),
        (49, None, {"utility": "unknown"}, "small"),
    ],
)
def test_the_last_rate_is_offered_if_it_suits_and_else_the_first_that_does(kw, last, more, offered):
    usage = paper({"kwh": 1000, "kw": kw})
    assert suggested_rate(usage, [*RATES.values()], RATES.get(last), **more).id == offered


@pytest.mark.parametrize("last", [None, "large", "elsewhere"])
def test_lights_get_a_lighting_rate_even_of_another_utility(last):
    lights = Lighting((FixtureCount("Lamp", 1, D(10)),), date(2025, 1, 1))
    assert suggested_rate(lights, [*RATES.values()], RATES.get(last)).id == "lamps"


def test_lights_pass_over_a_lighting_rate_that_is_closed():
    closed = RATES["lamps"].model_copy(
        update={"id": "old", "availability": Availability(closed=True)}
    )
    lights = Lighting((FixtureCount("Lamp", 1, D(10)),), date(2025, 1, 1))
    assert suggested_rate(lights, [closed, RATES["lamps"]], None).id == "lamps"
