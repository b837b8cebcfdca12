"""The unit of the readings, and what they are to be multiplied by."""

import re
from itertools import permutations

import numpy as np

from desktop_app.importers.apply.labels import Labels
from desktop_app.importers.cells.headings import (
    OTHER_UNITS,
    has_word,
    is_other_commodity,
    is_power,
    meaning,
    unit_fits,
)
from desktop_app.importers.mapping import USE_ROLES, Mapping
from desktop_app.importers.options import CHOICES
from desktop_app.importers.propose.draft import Draft
from desktop_app.importers.table import HeadedTable

_TENS = r"(0?\.0*1|1,000|10+)"
_SCALE_WORDS = {"ten": 10, "hundred": 100, "thousand": 1000, "million": 1_000_000}
_SCALED = re.compile(
    rf"(?i)(?:\bx|[×*÷/])\s*{_TENS}\b(?![ -]?min)|(?<![\w.]){_TENS}\s*(?:x\b|'?s\b)|"
    rf"(?:^\W*|[(\[]|\bin |\bunits of ){_TENS} ?[km]?wh?\b|\b('?000'?s)|"
    rf"\b({'|'.join(_SCALE_WORDS)})(?:(?:th)?s\b|(?<=thousand)\b(?! (?:watt|btu))|(?= [km]w))"
)
_MULTIPLIER = re.compile(
    r"(?i)(?:multiplier|(?:meter|billing) (?:constant|factor)|scal(?:e|ing) factor|ct ratio|mult)"
    r"\b\W+(?:x ?)?"
    r"([1-9]\d{0,2}(?:,\d{3})+|\d+(?:[.,]\d+)?)(?: ?a? ?[:/] ?([15])(?![\d/]))?"
)


def settle_unit(draft: Draft, labels: Labels | None = None) -> None:
    """From the heading or the labels; else from a title, or the user."""
    used, title = draft.having(*USE_ROLES), labels.title if labels else ""
    if not used:
        return
    for text in (used[0].heading, title):
        _ask_about_a_scale(draft, text)
    channels = {each.role for each in draft.mapping.channels.values()}
    own_unit = draft.mapping.columns[used[0].index].unit
    groups = labels.groups(used[0].index, has_own_unit=bool(own_unit)) if labels else []
    if channels == {"ignored"} and all(g.key for g in groups) and draft.origin != "given":
        raise draft.context.not_usage("holds gas or water readings only, and no electricity")
    corners = [column.heading for column in draft.having("date", "start")]
    said = next((m for text in (title, *corners) if (m := meaning(text)).unit), meaning(title))
    doubt = ""
    if not meaning(used[0].heading).unit and not any(
        each.unit for each in draft.mapping.channels.values()
    ):
        fits = said.unit and said.quantity == "real" and unit_fits(used[0].heading, said.unit)
        draft.title_unit = said.unit if fits else None
        doubt = "" if fits else _other_commodity(draft, title)
    if doubt:
        message = f"{draft.context.name} was read as electricity. {doubt}".strip()
        draft.context.warn("other_commodity", message)
    _settle_role_and_unit(draft)
    if draft.mapping.use_unit:
        return
    if is_other_commodity(title) and not draft.options.unit:
        raise draft.context.not_usage("holds gas or water readings only, and no electricity")
    if unit := draft.title_unit:
        draft.mapping = draft.mapping.with_unit(unit).assuming(unit=unit)
        message = "the unit was taken from a title, not from the readings' own heading."
        draft.context.note("unit_from_title", f"{draft.context.name}: {message}")
    elif draft.options.unit:
        draft.mapping, draft.took_given_unit = draft.mapping.with_unit(draft.options.unit), True
    elif draft.mapping.kind == "paper_bills":
        draft.assume(unit="kwh")
        draft.context.warn("unit_assumed", f'"{used[0].label}" names no unit, and was read as kWh.')
    else:
        is_log = draft.mapping.kind == "charging_log"
        choices = [c for c in CHOICES["unit"].items() if "energy" in c[1] or not is_log]
        label = "Values" if len(used) > 20 else used[0].label
        question = f'The readings ("{label}") name no unit. {doubt}What are they in?'
        raise draft.context.question("unit", question, choices)


def _other_commodity(draft: Draft, label: str) -> str:
    """A sentence, if the file speaks of gas or water units. It changes no number."""
    texts = [" ".join(filter(None, row)) for row in draft.table.titles]
    texts += [column.heading for column in draft.having(*USE_ROLES)]
    found = [text for text in texts if has_word(text, OTHER_UNITS)]
    found += [label] if is_other_commodity(label) else []
    return f'The file says "{found[0][:80]}": gas and water cannot be billed. ' if found else ""


def _settle_role_and_unit(draft: Draft) -> None:
    """Where one was edited without the other, the edit is the one that departs from the file."""
    mapping, unit = draft.mapping, draft.mapping.unit
    if mapping.kind != "intervals" or not unit or any(c.unit for c in mapping.channels.values()):
        return
    for at in mapping.having("kwh") or mapping.having("kw"):
        own = mapping.columns[at]
        if own.unit is None and is_power(unit) != (own.role == "kw"):
            said = meaning(own.heading).unit or draft.title_unit
            edit = said and (own.role if is_power(said) == is_power(unit) else unit)
            if not (wanted := draft.options.unit or edit):
                question = (
                    f'The mapping gives "{draft.table.columns[at].label}" the role {own.role} but '
                    f"the unit {unit}. What are the readings in?"
                )
                raise draft.context.question("unit", question)
            draft.mapping = mapping.with_unit(wanted)


def _ask_about_a_scale(draft: Draft, text: str) -> None:
    """ "kWh x 1000" is written both for thousands of kWh and for thousandths."""
    found = _SCALED.search(text)
    if (
        found
        and draft.mapping.multiplier is None
        and draft.options.unit is None
        and draft.origin != "given"
    ):
        written = next(filter(None, found.groups())).replace(",", "")
        factor = _SCALE_WORDS.get(written.lower()) or float(written.strip("'sS")) or 1000
        choices = [(f"{n:g}", f"A reading of 1 is {n:g}") for n in (factor, 1, 1 / factor)]
        question = f'"{text.strip()}" scales the readings. What should they be multiplied by?'
        raise draft.context.question("multiplier", question, choices)


def stated_multiplier(table: HeadedTable) -> float | None:
    """A meter multiplier in a column or a title. Any other is preferred to 1."""
    numeric = [column for column in table.columns if column.kind == "number" and column.sample]
    texts = [f"{column.heading} {column.sample[end]}" for column in numeric for end in (0, -1)]
    texts += [" ".join(row) for row in table.titles]
    powers = [re.search(r"(?i)power ?of ?ten\w*(?: multiplier)? (-?\d)\b", text) for text in texts]
    texts = [text for text, power in zip(texts, powers, strict=True) if not power]
    stated = [10.0 ** int(power[1]) for power in powers if power] + [
        # A CT ratio may be written as 400:5.
        float(re.sub(r"(?<!^0),(?=\d{3})", "", found[1]).replace(",", ".")) / float(found[2] or 1)
        for found in map(_MULTIPLIER.search, texts)
        if found
    ]
    return min(filter(None, stated), key=lambda each: each == 1, default=None)


def doubt_a_saved_multiplier(draft: Draft) -> None:
    """The same headings may come from another meter, or from this one with new CTs."""
    saved = draft.mapping.multiplier
    if draft.origin != "saved" or saved is None or draft.options.multiplier is not None:
        return
    if stated_multiplier(draft.table) not in (None, saved):
        draft.doubted_multiplier = saved
        draft.set(multiplier=None)


def shows_multiplied(table: HeadedTable, mapping: Mapping, multiplier: float) -> bool:
    """Whether the rise of a dial, times the multiplier, is the kWh beside it."""
    kwh = sum(table.numbers(at).values(mapping.decimal) for at in mapping.having("kwh"))
    dials = [
        table.numbers(at).values(mapping.decimal)
        for at in mapping.having("ignored", "start_register", "stop_register")
        if table.columns[at].kind == "number"
    ][:12]
    rises = [current - previous for current, previous in permutations(dials, 2)]
    rises += [np.diff(dial, prepend=np.nan) for dial in dials]
    rises += [-np.diff(dial, append=np.nan) for dial in dials]
    return any(
        2 * (np.isclose(rise * multiplier, kwh, rtol=0.005) & (rise > 0)).sum() > (rise > 0).sum()
        for rise in rises
    )
