"""What each input is called, and what was assumed for it."""

from collections.abc import Iterator
from typing import NamedTuple

from desktop_app.core import words
from desktop_app.core.notices import Notice, warnings_first
from desktop_app.core.tariff.standard_options import LOAD_FACTOR
from desktop_app.planning.business.appraisal import OF_THE_RATE, Appraisal
from desktop_app.planning.business.operation import Operation
from desktop_app.planning.business.terms import FLEET_FIELDS, Terms
from desktop_app.planning.business_inputs import PriceBasis
from desktop_app.planning.caveats import TO_CONFIRM
from desktop_app.reports.planning.phrases import FigureTable


class Input(NamedTuple):
    label: str
    unit: str
    """$, % or nothing."""
    places: int
    if_blank: str = "Blank counts as nothing"


BASES: dict[PriceBasis, str] = {
    "kwh": "By the kWh",
    "session": "By the session",
    "minute": "By the minute",
    "free": "Nothing",
}
GROUPS = {
    "Income": {
        "price_per_kwh": Input("Price a kWh", "$", 4, "Enter your price"),
        "price_per_session": Input("Price a session", "$", 2, "Enter your price"),
        "price_per_minute": Input("Price a minute", "$", 4, "Enter your price"),
        "sessions_per_day": Input("Sessions a day", "", 2, "A meter does not count them"),
        "minutes_per_session": Input("Minutes a session", "", 1, "That drivers pay for"),
        "losses_percent": Input("Charger losses", "%", 2, "Blank: every metered kWh is sold"),
    },
    "Your own fleet": {
        "miles_per_year": Input("Miles a year", "", 0, "Of all its vehicles"),
        "fuel_dollars_per_gallon": Input("Fuel a gallon", "$", 3, "Enter what you pay"),
        "miles_per_gallon": Input("Miles a gallon", "", 1, "Of the vehicles replaced"),
    },
    "Upfront": {
        "equipment_dollars": Input("Equipment", "$", 0, "Enter a quote, or what you paid"),
        "installation_dollars": Input("Installation", "$", 0, "Enter a quote, or what you paid"),
        "line_extension_dollars": Input("Line extension", "$", 0, "Ask the utility"),
        "incentives_dollars": Input("Incentives", "$", 0),
    },
    "Running costs": {
        "upkeep_dollars_per_year": Input("Upkeep a year", "$", 0),
        "network_dollars_per_year": Input("Network fees a year", "$", 0, "For the whole site"),
        "card_fee_percent": Input("Card fees", "%", 2, "Of what drivers pay"),
    },
    "Over the years": {
        "years": Input("Years", "", 0),
        "discount_percent": Input("Discount rate", "%", 2),
        "price_escalation_percent": Input(
            "Price rise a year", "%", 2, "To drivers, and of any fuel saved"
        ),
        "electricity_escalation_percent": Input("Electricity rise a year", "%", 2),
        "upkeep_escalation_percent": Input("Upkeep rise a year", "%", 2),
    },
}
UP_FRONT = ("blanks", "savings", *TO_CONFIRM)
"""The codes of the notices that belong beside the verdict."""
INPUTS = {field: about for group in GROUPS.values() for field, about in group.items()}
_COUNTED_AS_NOTHING = {
    "equipment_dollars": "equipment",
    "installation_dollars": "installation",
    "line_extension_dollars": "line extension",
    "upkeep_dollars_per_year": "upkeep",
    "network_dollars_per_year": "network fees",
    "card_fee_percent": "card fees",
    "losses_percent": "charger losses",
    "price_escalation_percent": "rises in the price to drivers",
}


def figure_text(field: str, value: float | None) -> str:
    """As it would be typed, with its unit."""
    if value is None:
        return ""
    about = INPUTS[field]
    text = words.number(value, about.places)
    if about.unit != "$":
        return text + about.unit
    return words.money(value) if about.places and len(text.partition(".")[2]) < 2 else f"${text}"


def source_text(terms: Terms, field: str) -> str:
    """Where the figure in use comes from."""
    starting, value = terms.starting.get(field), terms.values[field]
    if starting and starting.value == value:
        return starting.source
    if value is None:
        return INPUTS[field].if_blank
    if starting and starting.value is not None:
        return f"Your figure, in place of {figure_text(field, starting.value)}"
    return "Your figure"


def inputs_table(terms: Terms) -> FigureTable:
    rows = [
        [about.label, source_text(terms, field), figure_text(field, value)]
        for field, about in INPUTS.items()
        if (value := terms.values.get(field)) is not None
    ]
    return FigureTable(["Input", "Source", "Figure"], rows)


def case_notices(appraisal: Appraisal) -> tuple[Notice, ...]:
    terms, operation = appraisal.terms, appraisal.operation
    said = []
    blanks = [name for field, name in _COUNTED_AS_NOTHING.items() if terms.blank(field)]
    if terms.price_field and terms.blank(*FLEET_FIELDS):
        blanks.append("the fuel that your fleet saves")
    if blanks:
        message = f"Left blank, and counted as nothing: {words.listed(blanks)}."
        said.append(Notice("blanks", "warning" if appraisal.missing_costs else "info", message))
    if appraisal.cash[0].upfront < 0 and not appraisal.missing_costs:
        message = (
            f"The incentives are {words.about(-appraisal.cash[0].upfront)} more than the upfront "
            "costs, and that is counted as income. Check both."
        )
        said.append(Notice("incentives_above_cost", "warning", message))
    said += _savings_notices(operation)
    if (estimate := operation.billed.estimate).tariff.load_factor_blocks:
        is_new = estimate.options.get(LOAD_FACTOR.key, "new") == "new"
        account = (
            "a new account, at opening prices until its review" if is_new else "an open account"
        )
        said.append(Notice("account", "info", f"Electricity is priced for {account}."))
    if operation.study.site is None:
        message = "The meter is taken to serve only the chargers."
        said.append(Notice("chargers_only", "info", message))
    elif operation.study.building:
        message = "Electricity is what the chargers add to the building’s bill."
        said.append(Notice("behind_building", "info", message))
    message = (
        "Cash flow is before income tax and loans, with no charger replaced or resold. Each year’s "
        "money is counted at its end. Amounts are rounded to three figures."
    )
    of_the_rate = [notice for notice in appraisal.notices if notice.code in OF_THE_RATE]
    method = Notice("cash_flow", "info", message)
    return warnings_first([*of_the_rate, *said, *appraisal.notices, method])


def _savings_notices(operation: Operation) -> Iterator[Notice]:
    if (savings := operation.savings) is None:
        return
    yield Notice("savings", "info", f"With what you chose under Savings: {savings.title}.")
    if savings.unpriced:
        message = f"Counted as nothing: {savings.unpriced}. Enter the cost under Savings."
        yield Notice("unpriced", "warning", message)
    if (lost := 1 - savings.served_share) >= 0.0005:
        message = f"The cap turns away {words.percent(lost)} of the charging, which earns nothing."
        yield Notice("unserved", "warning", message)
    if savings.battery_dollars and savings.battery_life_years < operation.count:
        life = words.count(savings.battery_life_years, "year")
        message = f"Upkeep includes a new battery, at the same cost, after every {life}."
        yield Notice("new_battery", "info", message)
    if savings.apply:
        held = "settings are kept" if operation.study.site else "peaks are taken to hold"
        yield Notice("settings_kept", "info", f"The controller’s {held} as traffic changes.")
