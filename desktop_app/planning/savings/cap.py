"""One fixed limit on the meter. Charging above it lines up, and gives up after its wait."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from math import ceil, floor, log10

import numpy as np

from desktop_app.core import words
from desktop_app.core.amounts import ZERO
from desktop_app.core.errors import InputError
from desktop_app.core.notices import Notice
from desktop_app.core.progress import Progress, no_progress
from desktop_app.core.usage.load import Readings
from desktop_app.planning.dispatch.measures import Measures
from desktop_app.planning.dispatch.settings import duration
from desktop_app.planning.savings.baseline import Baseline
from desktop_app.planning.savings.model import Kind, Saving, SizePoint, Sizing
from desktop_app.planning.savings.pricing import Billed, as_it_is, priced, with_notices

_TRACE_SHARE, _TRACE_KWH = 1e-9, 1e-6
_STEPS_TO_PEAK = 4
_SHARES_BELOW = (0.85, 0.7, 0.55, 0.4)
_MOST_SHARE_MENTIONED = 0.01


def served_under(wanted: Readings, room: Readings, wait: int) -> tuple[Readings, float]:
    """What is served when the excess lines up in order and gives up after `wait` intervals,
    and what is still in line at the end.
    """
    asked: list[float] = np.cumsum(wanted).tolist()
    expired = ([0.0] * wait + asked)[: len(asked)]
    served, gone = [], 0.0
    for so_far, most, too_old in zip(asked, room.tolist(), expired, strict=True):
        now = so_far - gone if so_far - gone < most else most
        served.append(now)
        gone = gone + now if gone + now > too_old else too_old
    return np.maximum(served, 0), asked[-1] - gone


def tidy(kw: float, rounding: Callable[[float], int] = ceil) -> float:
    """To two figures."""
    step = 10.0 ** (floor(log10(max(kw, 0.1))) - 1)
    return round(rounding(round(max(kw, 0.1) / step, 9)) * step, 2)


def share_text(share: float) -> str:
    if not share:
        return "None"
    return words.percent(share) if share >= 0.001 else "Under 0.1%"


class Capper:
    """Tries caps on the baseline's load."""

    def __init__(self, baseline: Baseline) -> None:
        self._baseline, load = baseline, baseline.load
        self._charging = baseline.charging_kwh()
        self._fixed = np.nan_to_num(load.kwh) - self._charging
        self._hours = load.interval_minutes / 60
        self.wait_hours = baseline.wait_hours(baseline.study.plan.cap.wait_hours)
        self.floor_kw = float(self._fixed.max()) / self._hours

    def check(self, cap_kw: float) -> None:
        if cap_kw < self.floor_kw - 1e-9:
            has_building = self._baseline.study.building
            what = "building and standby load reach" if has_building else "standby load is"
            raise InputError(
                f"A cap of {words.number(cap_kw)} kW cannot be held: the {what} "
                f"{words.number(self.floor_kw, 2)} kW with no vehicle charging. Raise the cap."
            )

    def meter_kwh(self, cap_kw: float) -> Readings:
        self.check(cap_kw)
        room = np.maximum(cap_kw * self._hours - self._fixed, 0)
        # A gap hides both the charging that came in it and the room, so the line waits it out.
        read, served = ~np.isnan(self._baseline.load.kwh), np.zeros_like(room)
        wait = int(self.wait_hours / self._hours + 1e-9)
        wanted = self._charging[read]
        served[read], waiting_kwh = served_under(wanted, room[read], wait)
        if waiting_kwh > _TRACE_KWH:  # The usage repeats, so its last line is served at its start.
            wanted[0] += waiting_kwh
            served[read], _ = served_under(wanted, room[read], wait)
        return self._fixed + served

    def unserved_share(self, cap_kw: float) -> float:
        """Of the charging."""

        def work() -> float:
            wanted = float(self._charging.sum())
            served = float((self.meter_kwh(cap_kw) - self._fixed).sum())
            return 1 - served / wanted if wanted - served > wanted * _TRACE_SHARE else 0

        return self._baseline.remembered(("unserved", cap_kw, self.wait_hours), work)

    def can_hold(self, cap_kw: float, most_unserved_share: float = 0) -> bool:
        return cap_kw >= self.floor_kw and self.unserved_share(cap_kw) <= most_unserved_share

    def lowest_serving_all_kw(self) -> float:
        low, high = self.floor_kw, self._baseline.load.peak_kw
        for _ in range(9):
            middle = (low + high) / 2
            low, high = (low, middle) if self.can_hold(middle) else (middle, high)
        return tidy(lower if self.can_hold(lower := tidy(high, floor)) else high)

    def saving(self, kind: Kind, cap_kw: float, before: Billed, on: Billed) -> Saving:
        """Against `before`, with the rate and options of `on`."""
        baseline, after = self._baseline, on.drawing(self.meter_kwh(cap_kw))
        unserved_kwh = on.years.first.summary.kwh - after.years.first.summary.kwh
        unserved_kwh = max(unserved_kwh, ZERO) if self.unserved_share(cap_kw) else ZERO
        measures = Measures(wait_hours=self.wait_hours, cap_kw=cap_kw)
        saving = priced(baseline, kind, before, after, measures, unserved_kwh)
        settings = (
            ("Most the meter may draw", f"{words.number(cap_kw, 2)} kW, at all hours"),
            ("Charging waits up to", duration(self.wait_hours)),
            ("Charging turned away", share_text(self.unserved_share(cap_kw))),
        )
        saving = with_notices(saving, *baseline.charging_notices(self.wait_hours))
        return replace(saving, settings=settings, choices=("cap",))


def cap_saving(baseline: Baseline, progress: Progress, *, with_curve: bool) -> Saving:
    """On a shared meter only a cap that was typed is priced, and it is never recommended."""
    if not baseline.study.plan.cap.kw:
        baseline.require_charging()
    saving = sized_cap(baseline, progress, with_curve=with_curve and baseline.knows_charging)
    if baseline.knows_charging or not saving.recommended:
        return saving
    step = "The meter is shared, so this is the most it could save. Describe the chargers to know."
    return replace(saving, verdict="note", next_step=step)


def sized_cap(
    baseline: Baseline, progress: Progress = no_progress, *, with_curve: bool = True
) -> Saving:
    """The plan's cap, or else the one worth most of those that serve every kWh.

    Lost sales alone would favor a cap so low that drivers stop coming, so the user decides that.
    """
    capper, typed, before = Capper(baseline), baseline.study.plan.cap.kw, as_it_is(baseline)
    caps = [typed] if typed else []
    if with_curve or not typed:
        caps = list(dict.fromkeys([*caps, *_caps_to_try(capper, baseline.load.peak_kw)]))
    tried = {}
    for number, cap_kw in enumerate(caps):
        progress(number / len(caps))
        tried[cap_kw] = capper.saving("cap", cap_kw, before, before)
    picked = typed or max(
        filter(capper.can_hold, caps),
        key=lambda kw: (tried[kw].recommended, tried[kw].yearly_saving, kw),
    )
    points = {kw: _point(kw, tried[kw], capper) for kw in sorted(caps)}
    saving = tried[picked]
    if len(points) > 1:
        sizing = Sizing(tuple(points.values()), points[picked])
        saving = replace(saving, sizing=sizing)
    return _in_words(saving, picked, baseline)


def _caps_to_try(capper: Capper, peak_kw: float) -> list[float]:
    lowest = capper.lowest_serving_all_kw()
    above = np.linspace(lowest, max(peak_kw, lowest), _STEPS_TO_PEAK + 1).tolist()
    below = [capper.floor_kw + (lowest - capper.floor_kw) * share for share in _SHARES_BELOW]
    return [tidy(kw) for kw in (*below, *above)]


def _point(cap_kw: float, saving: Saving, capper: Capper) -> SizePoint:
    saved, share = saving.settled_saving or ZERO, capper.unserved_share(cap_kw)
    return SizePoint(cap_kw, None, saved, saved - saving.lost_sales, share)


def _in_words(saving: Saving, cap_kw: float, baseline: Baseline) -> Saving:
    cap, peak_kw = f"{words.number(cap_kw, 2)} kW", baseline.load.peak_kw
    if saving.recommended:
        step = "Ask your charging network to set this limit."
        step += " Some drivers will leave with less." if saving.unserved_kwh else ""
        saving = with_notices(saving, *_lower_cap_notice(saving.sizing))
        return replace(saving, title=f"Cap the site at {cap}", next_step=step)
    if not baseline.study.plan.cap.kw:
        step = "Leave the site’s power as it is."
        return replace(saving, title="No power cap pays here", next_step=step)
    if cap_kw >= peak_kw:
        message = f"The site never draws more than {words.number(peak_kw, 1)} kW."
        saving = with_notices(saving, Notice("no_effect", "info", message))
    step = "Try another cap, or clear it to search for the best."
    return replace(saving, title=f"A cap of {cap} does not pay", next_step=step)


def _lower_cap_notice(sizing: Sizing | None) -> Iterator[Notice]:
    if sizing is None or sizing.picked.unserved_share:
        return
    near = [point for point in sizing.points if point.unserved_share <= _MOST_SHARE_MENTIONED]
    best = max(near, key=lambda point: point.net_value)
    if best.unserved_share and best.net_value > sizing.picked.net_value:
        yield Notice(
            "lower_cap",
            "info",
            f"A cap of {words.number(best.kw, 2)} kW would save {words.about(best.net_value)} a "
            f"year after lost sales, but it turns away {share_text(best.unserved_share).lower()} "
            "of the charging. Enter that cap to price it in full.",
        )
