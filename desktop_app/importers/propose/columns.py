"""Which of a table's numeric columns hold the energy used, exports, kVARh and kVA."""

import numpy as np

from desktop_app.core import words
from desktop_app.importers.apply.rows import ReadingRows
from desktop_app.importers.cells.headings import (
    METER_WORDS,
    has_word,
    is_power,
    meaning,
    period_named,
)
from desktop_app.importers.context import as_choices
from desktop_app.importers.mapping import Role
from desktop_app.importers.options import ALL_METERS
from desktop_app.importers.propose.candidates import (
    EXPORT_WORDS,
    Candidate,
    are_alike,
    best_ranked,
    candidate,
    column_meaning,
    is_a_days_total,
    sums_the_days_of,
)
from desktop_app.importers.propose.draft import Draft
from desktop_app.importers.propose.energy_used import ask_about_a_likelier_column, energy_used
from desktop_app.importers.table import Column

GENERATION_WORDS = r"gen|generat\w+|solar|pv|produc\w+|inverters?"


def may_be_supply(heading: str) -> bool:
    """On a bill, "Generation" is also the supplier's share of the energy used."""
    return has_word(heading, r"gen|generation") and not has_word(heading, EXPORT_WORDS)


def numeric_columns(draft: Draft) -> list[Column]:
    return [c for c in draft.free("number") if c.sample]


def assign_readings(draft: Draft, rows: ReadingRows) -> None:
    numeric = numeric_columns(draft)
    meanings = {column: column_meaning(draft, column, numeric) for column in numeric}
    for column in (c for c in numeric if meanings[c].is_other_commodity):
        # A section of gas may come before the electricity, in the same column.
        later = (meaning(section.headings[column.index]) for section in rows.sections.kinds)
        meanings[column] = next((about for about in later if about.unit), meanings[column])
    chosen = named_columns(
        draft,
        numeric,
        has_channels=bool(draft.having("channel", "unit")) or len(rows.sections.kinds) > 1,
    )
    usable = [
        c
        for c in numeric
        if c in chosen or not (meanings[c].is_decoy or meanings[c].is_other_commodity)
    ]
    if not usable and len(numeric) == 1 and has_word(numeric[0].heading, METER_WORDS):
        usable = numeric
    found = [candidate(draft, rows, column, meanings[column]) for column in usable]
    found = [each for each in found if each.count]
    for total in [each for each in found if not chosen and is_a_days_total(each)]:
        # The readings are what it sums, however little their own heading says.
        others = (candidate(draft, rows, c, meanings[c]) for c in numeric if c != total.column)
        if summed := next((each for each in others if sums_the_days_of(total, each)), None):
            found = [e for e in found if e.column not in (total.column, summed.column)] + [summed]
    is_gas = any(about.is_other_commodity for about in meanings.values())
    if is_gas and not chosen and not any(each.has_unit or not each.about.subject for each in found):
        raise draft.context.not_usage("holds gas or water readings only, and no electricity")
    if not found and not numeric:
        raise draft.context.not_usage("has no column of kWh or kW")
    uses = [each for each in found if each.role == "kwh"]
    used = [each for column in chosen for each in found if each.column == column] or energy_used(
        draft, uses
    )
    if not used:
        labels = words.listed([f'"{each.column.label}"' for each in found[:4]])
        problem = (
            f"It has only {labels}, and no readings of the energy used"
            if found
            else "It has no column of kWh or kW"
        )
        question = f"{problem}. If a column does hold the energy used, which is it?"
        raise draft.context.question("column", question, as_choices(c.label for c in numeric))
    if not chosen and len(used) == 1 and not draft.options.meter:
        ask_about_a_likelier_column(draft, used[0], uses)
    _assign_used(draft, used)
    _assign_companions(
        draft, used, [each for each in found if each not in used], is_chosen=bool(chosen)
    )


def named_columns(
    draft: Draft, numeric: list[Column], *, has_channels: bool = False
) -> list[Column]:
    """Those that the user chose. A name may instead be a channel's, or ask for the sum."""
    names = [n for n in (draft.options.column or "").splitlines() if n.lower() != ALL_METERS]
    if has_channels:
        prefixed = [c for name in names for c in numeric if name.startswith(f"{c.label}, ")]
        return list(
            dict.fromkeys(
                prefixed
                + [c for name in names if (c := draft.table.column_named(name)) in numeric and c]
            )
        )
    return list(dict.fromkeys(draft.named("column", name, numeric) for name in names))


def _assign_used(draft: Draft, used: list[Candidate]) -> None:
    unit = used[0].about.unit
    draft.set(unit=unit)
    for each in used:
        role: Role = "kw" if is_power(each.about.unit or unit) else "kwh"
        role = "net" if each.about.direction == "net" and len(used) == 1 else role
        own_unit = each.about.unit if each.about.unit != unit else None
        period = period_named(each.column.heading) if len(used) > 1 else ""
        draft.assign([each.column], role, unit=own_unit, period=period)
    if len(used) > 1 and len({is_power(each.about.unit or unit) for each in used}) > 1:
        raise draft.context.error("a column of kW cannot be added to one of kWh. Choose one kind.")


def _assign_companions(
    draft: Draft, used: list[Candidate], others: list[Candidate], *, is_chosen: bool
) -> None:
    """Exports and reactive power; and other views of the same use, which can check it."""
    main, subjects = used[0], {each.about.subject for each in used}
    elsewhere = (
        {each.about.subject for each in others if each.role == "kwh"} - subjects - {"", "total"}
    )
    others = [
        each
        for each in others
        if each.about.subject not in elsewhere
        and not (
            may_be_supply(each.column.heading)
            and np.array_equal(each.series.values, main.series.values, equal_nan=True)
        )
    ]
    if has_word(main.column.heading, "grid") and (main.series.values < 0).any():
        # The flow at the meter shows its own exports, which are only part of what was made.
        others = [
            each
            for each in others
            if not has_word(each.column.heading, GENERATION_WORDS)
            or has_word(each.column.heading, EXPORT_WORDS)
        ]
    for role in ("export", "kvarh", "kvah"):
        own = [
            each
            for each in others
            if each.role == role and (each.about.unit or each.about.quantity == "real")
        ]
        own = best_ranked(
            own,
            lambda each: (
                has_word(each.column.heading, rf"{GENERATION_WORDS}|lead\w*")
                and not has_word(each.column.heading, EXPORT_WORDS),
                each.role != "export" and each.about.direction == "export",
                each.is_dial and not main.is_dial,
                each.is_power,
            ),
        )
        paired = (
            [each for each in own if each.about.subject in subjects] if len(subjects) > 1 else []
        )
        for each in (
            paired or sorted(own, key=lambda e: e.about.subject not in (*subjects, "total"))[:1]
        ):
            is_dial = each.is_dial and not main.is_dial
            draft.assign([each.column], each.role, unit=each.about.unit, cumulative=is_dial)
    for each in (
        each for each in others if each.role == "kwh" and each.has_unit and len(used) == 1
    ):
        if not are_alike(each, main) or each.is_dial or main.is_dial:
            continue
        is_needed = (np.isnan(main.series.values) & np.isfinite(each.series.values)).any()
        if each.about.direction == "net" and main.about.direction == "import":
            draft.assign([each.column], "net", unit=each.about.unit)
        elif (
            each.step_s > 1.5 * main.step_s and each.step_s <= 3600 and is_needed and not is_chosen
        ):
            draft.assign([each.column], "backup", unit=each.about.unit)
        elif (
            each.is_power
            and not main.is_power
            and main.has_unit
            and not draft.having("kw")
            and not has_word(each.column.heading, r"max\w*|min|minimum|peak")
        ):
            draft.assign([each.column], "kw", unit=each.about.unit or "kw")
