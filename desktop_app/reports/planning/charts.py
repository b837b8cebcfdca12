"""The planning charts. Importing this does not load matplotlib."""

from __future__ import annotations

import textwrap
from collections.abc import Sequence
from itertools import cycle, pairwise
from typing import TYPE_CHECKING

import numpy as np

from desktop_app.core import words
from desktop_app.planning.outlook import Outlook
from desktop_app.planning.utilization import Curves
from desktop_app.reports.charts import style
from desktop_app.reports.charts.style import ChartTheme, Hover
from desktop_app.reports.planning.comparison import offer_name
from desktop_app.reports.planning.outlook import blocks_text, outlook_sheet
from desktop_app.reports.wording import cents, total_label

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


def two_panels(figure: Figure, theme: ChartTheme) -> tuple[Axes, Axes]:
    """Side by side in a wide figure, and otherwise one above the other."""
    wide = figure.get_figwidth() > 2 * figure.get_figheight()
    first, second = figure.subplots(1, 2) if wide else figure.subplots(2, 1)
    return style.style_axes(first, theme), style.style_axes(second, theme)


def draw_outlook(outlook: Outlook, figure: Figure, theme: ChartTheme) -> Hover:
    """Each year's cost, beside its load factor among the blocks."""
    costs, factors = two_panels(figure, theme)
    numbers = [row.number for row in outlook.years]
    bars = costs.bar(numbers, [float(r.year.total) for r in outlook.years], 0.7, color=theme.accent)
    rule = outlook.result.estimate.tariff.load_factor_blocks
    title = total_label(outlook.result, "Cost")
    if rule:
        names = [blocks_text(row.year) for row in outlook.years]
        size = theme.font_points - (2 if len(numbers) > 6 else 0)
        costs.bar_label(bars, names, padding=2, color=theme.ink, fontsize=size)
        costs.margins(y=0.15)
    style.set_title(costs, theme, f"{title} and {rule.label}" if rule else title)
    style.money_axis(costs.yaxis)
    percents = [float(row.year.summary.load_factor or "nan") * 100 for row in outlook.years]
    top = max(np.nanmax([*percents, 1]) * 1.3, 7)
    factors.plot(numbers, percents, marker="o", markersize=4, color=style.VERMILION)
    factors.set(ylim=(0, top), xlim=(0.5, len(numbers) + 0.5))
    style.set_title(factors, theme, "Load factor")
    style.number_axis(factors.yaxis, "%")
    costs.set_xlim(factors.get_xlim())
    if rule:
        limits = [float(limit) for limit in rule.limits_percent if limit < top]
        _shade_blocks(
            factors,
            theme,
            [0, *limits, top],
            [f"{rule.label.capitalize()} {n}" for n in rule.names],
        )
    for axes in (costs, factors):
        axes.set_xticks(numbers, [f"Year {n}" if len(numbers) < 6 else str(n) for n in numbers])
    headers, rows = outlook_sheet(outlook)

    def hover(_axes: Axes, x: float, _y: float) -> str | None:
        if round(x) not in numbers:
            return None
        return "\n".join(f"{a}: {b}" for a, b in zip(headers, rows[round(x) - 1], strict=True))

    return hover


def _shade_blocks(
    axes: Axes, theme: ChartTheme, edges: Sequence[float], names: Sequence[str]
) -> None:
    axes.grid(False)
    for number, (low, high) in enumerate(pairwise(edges)):
        if number % 2:
            axes.axhspan(low, high, color=theme.grid, alpha=0.7, linewidth=0)
        if high - low > edges[-1] / 14:
            axes.text(
                1.02,
                (low + high) / 2,
                names[number],
                transform=axes.get_yaxis_transform(),
                va="center",
                color=theme.muted,
                fontsize=theme.font_points - 1,
            )


def draw_curves(curves: Curves, figure: Figure, theme: ChartTheme) -> Hover:
    """All-in cents a kWh against load factor, a line for each rate."""
    axes = style.new_axes(figure, theme)
    looks = zip(cycle((theme.accent, *style.PALETTE[1:4])), cycle(("-", "--", "-.", ":", "-")))
    values = np.array([curve.cents_per_kwh for curve in curves.curves], dtype=np.float64)
    for curve, line, (color, dashes) in zip(curves.curves, values, looks, strict=False):
        name = textwrap.fill(offer_name(curve.offer), 60, max_lines=2)
        axes.plot(curves.percents, line, color=color, linestyle=dashes, linewidth=1.8, label=name)
    axes.axvline(curves.own_percent, color=theme.muted, linewidth=0.8)
    axes.annotate(
        f"This site, {curves.own_percent:.1f}%",
        (curves.own_percent, 1),
        xycoords=axes.get_xaxis_transform(),
        xytext=(4, -2),
        textcoords="offset points",
        va="top",
        color=theme.ink,
        fontsize=theme.font_points,
    )
    for crossing in curves.crossings():
        line = values[[curve.offer for curve in curves.curves].index(crossing.cheaper_above)]
        height = np.interp(crossing.percent, curves.percents, line)
        axes.plot(crossing.percent, height, "o", color=theme.ink, markersize=5)
    # The steep start would flatten everything else.
    telling = values[:, np.array(curves.percents) >= min(curves.own_percent / 2, 4)]
    axes.set_ylim(0, float(np.nanmax(telling, initial=1)) * 1.12)
    axes.set_xlim(0, curves.percents[-1])
    scope = "Delivery only" if curves.curves[0].offer.delivery_only else "All-in price"
    style.set_title(axes, theme, f"{scope} per kWh in later years")
    axes.set_xlabel("Load factor (how busy the site is)")
    style.number_axis(axes.xaxis, "%")
    style.number_axis(axes.yaxis, "¢")
    style.add_legend(axes, theme, columns=1)

    def hover(_axes: Axes, x: float, _y: float) -> str:
        step = int(np.abs(np.array(curves.percents) - x).argmin())
        prices = (f"{offer_name(c.offer)}: {cents(c.cents_per_kwh[step])}" for c in curves.curves)
        return "\n".join([f"Load factor {words.number(curves.percents[step], 2)}%", *prices])

    return hover
