"""One look for every chart. Importing this does not load matplotlib."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, TypeAlias

from desktop_app.core import words
from desktop_app.reports import colors

if TYPE_CHECKING:
    from matplotlib.artist import Artist
    from matplotlib.axes import Axes
    from matplotlib.axis import Axis
    from matplotlib.figure import Figure

    from desktop_app.reports.charts.time_window import TimeWindow

# Okabe and Ito's palette, which readers with any common color blindness can tell apart.
BLUE = "#0072b2"
ORANGE = "#e69f00"
GREEN = "#009e73"
VERMILION = "#d55e00"
SKY = "#56b4e9"
PURPLE = "#cc79a7"
YELLOW = "#f0e442"
GRAY = "#8a929a"
PALETTE = (BLUE, ORANGE, GREEN, VERMILION, SKY, PURPLE, GRAY, YELLOW)
PERIOD_COLORS = (VERMILION, ORANGE, PURPLE, GREEN, YELLOW, GRAY)


@dataclass(frozen=True)
class ChartTheme:
    background: str
    ink: str
    muted: str
    grid: str
    accent: str
    font_points: float = 9
    on_paper: bool = False
    """It may be printed in black and white, so color must not be the only cue."""


def _theme(of: colors.Colors, font_points: float = 10, *, on_paper: bool = False) -> ChartTheme:
    return ChartTheme(of.surface, of.ink, of.muted, of.line, of.accent, font_points, on_paper)


LIGHT, DARK = _theme(colors.LIGHT), _theme(colors.DARK)
PAPER = _theme(colors.LIGHT, 8.5, on_paper=True)

Hover: TypeAlias = Callable[["Axes", float, float], str | None]
"""The words for a point, given the axes under it and its x and y in their data coordinates.

It runs on the window's thread: it may compare the axes with `is`, but must not draw.
"""
Draw: TypeAlias = Callable[["Figure", ChartTheme], Hover | None]
"""Draws a chart on an empty figure, usually off the window's thread."""
Show: TypeAlias = Callable[["TimeWindow | None"], Hover]
Frame: TypeAlias = Callable[["Figure", ChartTheme], Show]
"""Draws what stays still in a chart through time, and gives what draws a stretch of it."""


@dataclass(frozen=True)
class Panned:
    """A `Draw` of one stretch of time. Those with an equal `frame` can be drawn in one figure."""

    frame: Frame
    window: TimeWindow | None

    def __call__(self, figure: Figure, theme: ChartTheme) -> Hover:
        return self.frame(figure, theme)(self.window)


def new_axes(figure: Figure, theme: ChartTheme, grid: Literal["x", "y", ""] = "y") -> Axes:
    return style_axes(figure.add_subplot(), theme, grid)


def style_axes(axes: Axes, theme: ChartTheme, grid: Literal["x", "y", ""] = "y") -> Axes:
    """Quiet axes: no box, and grid lines only for the axis that is read for values."""
    axes.set_facecolor("none")
    axes.set_axisbelow(True)
    for side, spine in axes.spines.items():
        spine.set(visible=side == ("left" if grid == "x" else "bottom"), color=theme.grid)
    axes.tick_params(colors=theme.muted, labelsize=theme.font_points, length=0, pad=5)
    for axis in (axes.xaxis, axes.yaxis):
        axis.label.set(color=theme.muted, fontsize=theme.font_points)
    if grid:
        axes.grid(axis=grid, color=theme.grid, linewidth=0.8)
    return axes


def set_title(axes: Axes, theme: ChartTheme, text: str) -> None:
    size = theme.font_points + 1
    axes.set_title(text, loc="left", color=theme.ink, fontsize=size, fontweight="bold", pad=8)


def add_legend(
    axes: Axes, theme: ChartTheme, handles: Sequence[Artist] | None = None, columns: int = 0
) -> None:
    """A key under the chart, of the labeled artists or those given: one row, or in columns."""
    shown = axes.get_legend_handles_labels()[0] if handles is None else handles
    if shown:
        axes.figure.legend(
            handles=shown,
            loc="outside lower center",
            ncols=columns or len(shown),
            frameon=False,
            fontsize=theme.font_points,
            labelcolor=theme.ink,
            handlelength=2.4 if theme.on_paper else 1.5,  # Room to see a pattern.
            handleheight=1.1 if theme.on_paper else 0.7,
            handletextpad=0.5,
            columnspacing=1.5,
            borderpad=0.1,
        )


def money_axis(axis: Axis) -> None:
    """Dollars, with cents only where the ticks need them."""

    def dollars(value: float, _position: float) -> str:
        ticks = axis.get_majorticklocs()
        return words.money(value, cents=any(abs(tick - round(tick)) > 1e-6 for tick in ticks))

    _format_axis(axis, dollars)


def number_axis(axis: Axis, suffix: str = "") -> None:
    """1,200 and a suffix such as " kW", "%" or "¢"."""
    _format_axis(axis, lambda value, _position: words.number(value) + suffix)


def _format_axis(axis: Axis, label: Callable[[float, float], str]) -> None:
    from matplotlib.ticker import MaxNLocator

    axis.set_major_locator(MaxNLocator(nbins=7, steps=[1, 2, 5, 10]))
    axis.set_major_formatter(label)
