"""Draws the curves with matplotlib. The same input gives the same bytes."""

from collections.abc import Callable, Mapping, Sequence
from functools import cache
from io import BytesIO
from math import inf, isfinite, nan
from typing import Any, NamedTuple, cast

from matplotlib import style
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from oske.paper.reporting import curves
from oske.values.text import printable
from oske_spec import bounds

_SETTINGS = {
    "axes.grid": True,
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlelocation": "left",
    "axes.titlesize": 10,
    "axes.titleweight": "bold",
    "figure.constrained_layout.h_pad": 0.1,
    "figure.constrained_layout.w_pad": 0.1,
    "font.sans-serif": ["DejaVu Sans", "Arial"],
    "font.size": 9,
    "grid.color": "#e8e8e8",
    "legend.edgecolor": "white",
    "legend.framealpha": 1,
    "pdf.fonttype": 42,
    "svg.fonttype": "none",
    "svg.hashsalt": "oske",
}
#: Leaves the date out of a file, so that two runs give the same bytes.
_UNDATED: dict[str, Any] = {"svg": {"Date": None}, "pdf": {"CreationDate": None}, "png": {}}

# Okabe and Ito's colours, which readers with any common colour blindness can tell apart.
_LINES: dict[str, dict[str, Any]] = {
    "best": {"label": "best possible", "color": "#f3cf7a", "linewidth": 5},
    "algorithm-1": {"label": "Algorithm 1", "color": "#444444", "linewidth": 1, "linestyle": "--"},
    "p": {"label": "1/p", "color": "#0072b2", "linewidth": 1.3},
    "q": {"label": "1/q", "color": "#d55e00", "linewidth": 1.3},
    "additive": {"label": "additive δ", "color": "#009e73"},
    "multiplicative": {"label": "multiplicative δ", "color": "#b04f8f", "linestyle": "-."},
}
#: The sizes differ, so that each dot stays in sight where several curves share a point.
_DOT_SIZES = {"best": 6.5, "p": 4.5, "q": 3, "additive": 6.5, "multiplicative": 3.5}


def _draw(axes: Axes, named: dict[str, curves.Curve]) -> None:
    for name, curve in named.items():
        look = _LINES[name]
        # matplotlib lifts the pen at a point that is not a number.
        points = [point for piece in curve.pieces for point in (*piece, (nan, nan))]
        axes.plot(*zip(*points, strict=True), solid_capstyle="butt", **look)
        for dots, fill in (curve.values, look["color"]), (curve.limits, "white"):
            if dots:
                marks = {"color": look["color"], "mfc": fill, "markersize": _DOT_SIZES[name]}
                axes.plot(*zip(*dots, strict=True), "o", zorder=3, mew=0.9, **marks)
    axes.set(xlabel="accuracy δ", ylabel="competitive ratio")


def _figure_1(axes: Axes) -> None:
    _draw(axes, curves.without_removal())
    axes.set(title="Without removal", xlim=(-0.012, 0.5), ylim=(0, 10))
    axes.legend(loc="lower right")


def _first_intervals(axes: Axes) -> None:
    _draw(axes, curves.without_removal())
    cuts = curves.WHOLE_K[:4]
    axes.set_xticks([float(cut) for cut in cuts], [f"{cut}\nk = {bounds.k(cut)}" for cut in cuts])
    axes.set(title="Without removal, up to k = 5", xlim=(-0.008, 0.31), ylim=(0.8, 5.2))
    keys = [
        Line2D([], [], linestyle="", marker="o", color="#444444", mfc=fill, ms=5, label=label)
        for fill, label in (("#444444", "value at a jump"), ("white", "one-sided limit"))
    ]
    axes.legend(handles=keys, loc="lower right")


def _removal(axes: Axes) -> None:
    _draw(axes, curves.with_removal())
    phi, threshold = map(float, cast(Any, (bounds.PHI, bounds.THRESHOLD)))
    axes.set(title="With removal", xlim=(-0.03, float(curves.REMOVAL_END)), ylim=(1.48, 1.64))
    axes.annotate("Φ from δ = (3−√5)/4", (threshold, phi), (0, 5), textcoords="offset points")
    [(delta, value)] = curves.with_removal()["additive"].values
    axes.legend(loc="lower right", title=f"Both are {value:g} at δ = {delta:g}", alignment="left")


def _saved(figure: Figure, format: str) -> bytes:
    # The opaque white ground keeps the picture legible on a dark page.
    content = BytesIO()
    figure.savefig(content, format=format, dpi=200, metadata=_UNDATED[format])
    return content.getvalue()


def overview(format: str) -> bytes:
    """All three panels in one picture."""
    with style.context(["default", _SETTINGS]):
        figure = Figure(figsize=(8.6, 7), layout="constrained")
        grid = figure.add_gridspec(2, 2)
        _figure_1(figure.add_subplot(grid[0, :]))
        _first_intervals(figure.add_subplot(grid[1, 0]))
        _removal(figure.add_subplot(grid[1, 1]))
        return _saved(figure, format)


def bounds_by_delta(
    format: str,
    name: str,
    results: Sequence[Any],
    removal: bool,
    multiplicative: bool,
    labels: Mapping[str, str],
) -> bytes:
    """The bounds of `measure` or `solve` over the paper's curve. ``labels`` names those to draw."""
    accuracy = "multiplicative" if multiplicative else "additive"
    paper = curves.with_removal()[accuracy] if removal else curves.without_removal()["best"]
    looks = {"at_most": ("v", "#0072b2"), "at_least": ("^", "#d55e00")}
    with style.context(["default", _SETTINGS]):
        figure = Figure(figsize=(6, 4), layout="constrained")
        axes = figure.add_subplot()
        _draw(axes, {"best": paper} if removal or not multiplicative else {})
        for line in axes.lines[:1]:
            line.set_label("best possible in the paper's game")
        tops = [1.0]
        for bound, label in labels.items():
            marker, color = looks[bound]
            ratios = [(float(each.delta), float(getattr(each, bound) or "inf")) for each in results]
            if points := [point for point in ratios if isfinite(point[1])]:
                axes.plot(*zip(*points, strict=True), marker, color=color, mfc="none", label=label)
            tops += [ratio for _, ratio in points]
        for each in (each for each in results if each.at_least == inf):
            axes.axvline(float(each.delta), color="#d55e00", linestyle=":", label="unbounded")
        right = 1.2 * float(max(each.delta for each in results)) or 0.5
        axes.set(xlim=(0, right), ylim=(1, max(1.2 * max(tops), 1.7 if removal else 4)))
        axes.set_title(printable(name), parse_math=False, wrap=True)
        # Several lines may be labelled "unbounded", and the legend needs only one of them.
        handles, names = axes.get_legend_handles_labels()
        keys = dict(zip(names, handles, strict=True))
        figure.legend(keys.values(), keys, loc="outside lower center", ncols=2)
        return _saved(figure, format)


class Panel(NamedTuple):
    """One panel as SVG, with what the page needs to lay a cursor over it."""

    svg: bytes
    description: str
    #: Left, bottom, width and height of the axes, as shares of the picture.
    frame: tuple[float, float, float, float]
    deltas: tuple[float, float]


def _panel(draw: Callable[[Axes], None], description: str) -> Panel:
    frame = 0.16, 0.17, 0.8, 0.74
    with style.context(["default", _SETTINGS]):
        figure = Figure(figsize=(3.9, 3.7))
        axes = figure.add_axes(frame)
        draw(axes)
        return Panel(_saved(figure, "svg"), description, frame, axes.get_xlim())


@cache
def panels() -> list[Panel]:
    """Each panel by itself, so that a narrow screen can stack them."""
    return [
        _panel(_figure_1, "Without removal: the best possible ratio, 1/p, 1/q and Algorithm 1"),
        _panel(_first_intervals, "The same curves up to k = 5, with their jumps"),
        _panel(_removal, "With removal: the best possible ratio for additive and multiplicative δ"),
    ]
