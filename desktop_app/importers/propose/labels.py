"""Which columns label the rows, and what each label means. Other text is never looked at."""

from collections.abc import Collection
from itertools import combinations

import numpy as np

from desktop_app.importers.apply.readings import labeled
from desktop_app.importers.cells.digit_masks import Floats, Integers, distinct
from desktop_app.importers.cells.headings import (
    NOT_ENERGY_LABELS,
    has_word,
    is_other_commodity,
    is_power,
    meaning,
    name_in,
    normalize,
    period_named,
)
from desktop_app.importers.context import as_choices, pick
from desktop_app.importers.intervals.meters import SUM_CHOICE
from desktop_app.importers.intervals.series import RawSeries, agree, coincide, spacing_s
from desktop_app.importers.mapping import USE_ROLES, Channel, Role
from desktop_app.importers.options import ALL_METERS
from desktop_app.importers.propose.draft import Draft
from desktop_app.importers.table import Column

_MOST_LABELS = 2_000
_METER = (
    r"meter|account|acct|esi ?id|mpan|nmi|premises?|service (?:point|id|agreement|number)|"
    r"usage point|device|recorder|serial|circuit"
)
_PLACE = r"site|location|station|charger|building"
_PORT = r"port|connector|evse|outlet|socket"
_NOT_A_NAME = (
    r"read\w*|type|status|multiplier|constant|address|class|quality|flag|zone|tariff|rate|"
    r"notes?|comments?|remarks?|description|holder|nickname"
)
_CHANNEL = (
    r"channel|chan|ch|direction|flow|register|commodity|fuel|measure\w*|phase|"
    r"(?:meter|service|energy|usage) type|surplus ?generation|import export"
)
_USE_WORDS = r"electric\w*|consumption|usage|demand"


def assign_labels(draft: Draft, times_s: Floats | None = None) -> None:
    """By heading. Given each row's time, also a column that alone tells repeated times apart."""
    meters, places, others = [], [], []
    for column in filter(_may_label, draft.free("text", "number", "duration")):
        texts = draft.table.texts(column.index)[0]
        heading, is_name = column.heading, not has_word(column.heading, _NOT_A_NAME)
        is_vocabulary = column.kind == "text" and all(map(_is_vocabulary, set(column.sample)))
        if len(texts) > _MOST_LABELS or has_word(heading, "notes?|comments?|remarks?|description"):
            continue
        if has_word(heading, "units?|uom") and not has_word(heading, "id|number|no|name|cost"):
            draft.assign([column], "unit")
        elif has_word(heading, _CHANNEL) or (
            normalize(heading) in ("type", "service") and is_vocabulary
        ):
            draft.assign([column], "channel")
        elif times_s is None and has_word(heading, "period|tou") and all(map(period_named, texts)):
            draft.assign([column], "channel")  # A bill with a row for each period.
        elif not heading and is_vocabulary and not draft.mapping.header_row:
            draft.assign([column], "unit" if meaning(column.sample[0]).unit else "channel")
        elif is_name and has_word(heading, _METER):
            meters.append(column)
        elif is_name and has_word(heading, _PLACE):
            places.append(column)
        elif column.kind == "text" or has_word(heading, _PORT):
            others.append(column)
    meters.sort(key=lambda c: (not has_word(c.heading, "meter"), has_word(c.heading, "uid|id")))
    constant = [c for c in places if len(set(c.sample)) == 1]
    varied = [c for c in meters if len(set(c.sample)) > 1]
    asked = [c for c in places + others if pick(draft.options.meter or "", list(set(c.sample)))]
    draft.assign(
        (varied + (asked if draft.options.meter and not meters else []) + meters + constant)[:1],
        "meter",
    )
    if times_s is not None:
        _tell_rows_apart(
            draft, [c for c in meters + places + others if c in draft.having("ignored")], times_s
        )


def _may_label(column: Column) -> bool:
    return column.kind != "number" or (
        not meaning(column.heading).unit
        and has_word(column.heading, f"{_METER}|{_PLACE}|{_PORT}|channel|chan|ch|register|phase")
        and len(set(column.sample)) * 2 <= len(column.sample) + 4
        and all(cell.lstrip("'").isdecimal() for cell in column.sample)
    )


def _is_vocabulary(text: str) -> bool:
    about = meaning(text)
    is_said = about.unit or about.direction or has_word(text, _USE_WORDS)
    return bool(is_other_commodity(text) or (is_said and not about.subject))


def _tell_rows_apart(draft: Draft, candidates: list[Column], times_s: Floats) -> None:
    if not candidates or not len(rows := np.flatnonzero(np.isfinite(times_s))):
        return

    def divided(key: Integers, column: Column) -> Integers:
        texts, places = draft.table.texts(column.index)
        return distinct(key * len(texts) + places[rows])[1]

    key = distinct(times_s[rows])[1]
    for column in draft.having("meter", "channel", "unit"):
        key = divided(key, column)
    for column in candidates:
        if key.max() + 1 > 0.75 * len(rows):
            return
        finer = divided(key, column)
        is_few = len(set(column.sample)) * 2 <= len(column.sample)
        if is_few and finer.max() + 1 > max(1.3 * (key.max() + 1), 0.95 * len(rows)):
            is_flow = all(map(_is_vocabulary, set(column.sample)))
            draft.assign([column], "channel" if is_flow else "meter")
            key = finer


def channel_meant(key: str, keys: Collection[str]) -> Channel:
    """A name, such as "Water plant" or "Rec Center", counts only against the other labels."""
    about, name = meaning(key), name_in(key)
    is_meant = not name or any(
        name_in(other) == name
        or meaning(other).direction == "import"
        or has_word(other, _USE_WORDS)
        for other in keys
        if other != key
    )
    is_not_energy = not about.unit and has_word(key, f"{NOT_ENERGY_LABELS}|^totals?$")
    role: Role | None = None
    if is_other_commodity(key) or (is_meant and (about.is_other_commodity or is_not_energy)):
        role = "ignored"
    elif about.quantity != "real":
        role = "kvarh" if about.quantity == "reactive" else "kvah"
    elif is_meant and about.direction in ("export", "net"):
        role = "export" if about.direction == "export" else "net"
    return Channel(
        role=role, unit=None if role == "ignored" else about.unit, period=period_named(key)
    )


def settle_channels(draft: Draft, column: Column, by_key: dict[str, list[RawSeries]]) -> None:
    """Give a meaning to each label that has none yet. Rivals for the energy used are asked."""
    known = draft.mapping.channels
    new = {key: channel_meant(key, by_key) for key in by_key if key and key not in known}
    with_units = [key for key, each in (new | known).items() if each.unit and key in by_key]
    if with_units and not (draft.mapping.unit or draft.mapping.columns[column.index].unit):
        covered = [series for key in with_units for series in by_key[key]]
        for key in [key for key, each in new.items() if not each.unit and not each.role]:
            # Rows in some other unit are no loss. Those that leave a gap are set aside.
            if all(_is_covered(series, covered) for series in by_key[key]):
                new[key] = Channel(role="ignored")
            else:
                del new[key]
    draft.set(channels=known | new)
    for role in ("export", "kvarh", "kvah"):
        keys = [key for key, each in new.items() if each.role == role]
        # Lagging before leading, and delivered before received.
        keys.sort(
            key=lambda key: (
                role != "export"
                and (meaning(key).direction == "export" or has_word(key, r"lead\w*"))
            )
        )
        _ignore(draft, [key for key in keys[1:] if _coincide(by_key[keys[0]], by_key[key])])
    used = [
        key
        for key in by_key
        if key in draft.mapping.channels and draft.mapping.channels[key].role is None
    ]
    names = channel_names(draft, column, by_key)
    if chosen := [
        names[name]
        for each in (draft.options.column or "").splitlines()
        if not draft.table.column_named(each) and (name := pick(each, list(names)))
    ]:
        _choose(draft, chosen, by_key)
    elif new or draft.options.column:
        _settle_rivals(draft, column, {key: by_key[key] for key in used})


def channel_names(draft: Draft, column: Column, keys: Collection[str]) -> dict[str, str]:
    """The keys of a column's channels, by the names that the user picks them with."""
    is_wide = draft.mapping.columns[column.index].minute_of_day is not None
    return {key if is_wide else labeled(column.label, key): key for key in keys if key}


def _choose(draft: Draft, chosen: list[str], keys: Collection[str]) -> None:
    """These are the energy used, even where a layout would leave them out."""
    channels = draft.mapping.channels
    uses = [key for key in keys if key in channels and channels[key].role in (None, *USE_ROLES)]
    _ignore(draft, uses)
    for key in chosen:
        own = channels[key] if key in uses else channel_meant(key, [key])
        own = own if own.role in ("ignored", *USE_ROLES) else own.model_copy(update={"role": None})
        draft.set(channels=draft.mapping.channels | {key: own})


def _is_covered(series: RawSeries, others: list[RawSeries]) -> bool:
    return bool(np.isin(series.times_s, np.concatenate([other.times_s for other in others])).all())


def _coincide(ones: list[RawSeries], others: list[RawSeries]) -> bool:
    return any(
        one.meter == other.meter
        and all(np.isfinite(s.values).any() for s in (one, other))
        and coincide(one, other)
        for one in ones
        for other in others
    )


def _ignore(draft: Draft, keys: list[str]) -> None:
    draft.set(channels=draft.mapping.channels | dict.fromkeys(keys, Channel(role="ignored")))


def _settle_rivals(draft: Draft, column: Column, by_key: dict[str, list[RawSeries]]) -> None:
    channels = draft.mapping.channels
    wanted = (draft.options.column or "").splitlines()
    keys = channel_names(draft, column, by_key)

    def rank(key: str) -> tuple[float, ...]:
        is_idle = not any(np.nan_to_num(series.values).any() for series in by_key[key])
        return (
            is_idle,
            has_word(key, r"max\w*|min"),
            meaning(key).direction != "import",
            spacing_s(by_key[key][0]) // 60,
            not has_word(key, "total"),
        )

    rivals = set()
    for one, other in combinations(sorted(by_key, key=rank), 2):
        is_alike = is_power(channels[one].unit) == is_power(channels[other].unit)
        are_periods = channels[one].period and channels[other].period not in (
            "",
            channels[one].period,
        )
        if not is_alike or are_periods or not _coincide(by_key[one], by_key[other]):
            continue
        if (
            rank(one) != rank(other)
            or agree(by_key[one][0], by_key[other][0])
            or channels[other].period
        ):
            _ignore(draft, [other])
        elif channels[one].period:
            _ignore(draft, [one])
        else:
            rivals |= {one, other}
    rivals = {key for key in rivals if draft.mapping.channels[key].role is None}
    if len(rivals) > 1 and ALL_METERS not in (*wanted, draft.options.meter):
        choices = as_choices(label for label, key in keys.items() if key in rivals)
        draft.set(
            channels={k: each for k, each in draft.mapping.channels.items() if k not in rivals}
        )
        question = "More than one set of readings could be the energy used. Which should be billed?"
        raise draft.context.question("column", question, [*choices, SUM_CHOICE])
