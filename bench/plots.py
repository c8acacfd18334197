"""plots.py LINES DIRECTORY: draws the plots of docs/time-experiments.md from the output of `make bench CASE=tm`."""

import json
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import matplotlib  # type: ignore
from matplotlib import figure, ticker

Point = dict[str, Any]

# Curves often coincide, so each has a hollow marker of its own shape and size, and the larger are drawn first.
STYLES = {
    "async": ("#d55e00", "s", 11),
    "sync": ("#0072b2", "o", 9),
    "hybrid": ("#009e73", "D", 5),
    "pull": ("#cc79a7", "+", 13),
    "central": ("#e69f00", "x", 8),
    "adaptive": ("#000000", ".", 3),
}
MEASURES = {"ms_per_iteration": "ms per iteration", "messages_per_iteration": "time messages per iteration"}

# The same points give the same bytes, and text stays text.
SETTINGS = {"svg.hashsalt": "halyard", "svg.fonttype": "none", "font.size": 9}


@dataclass(frozen=True)
class Plot:
    name: str
    experiment: str
    variable: str
    label: str
    lookaheads: tuple[int, ...] = ()  # a row for each; without any, one row has all the points
    is_logarithmic: bool = False
    starts_at_zero: bool = False


PLOTS = [
    Plot("lookahead", "4.3.1", "lookahead", "lookahead", starts_at_zero=True),
    Plot("slow-federate", "4.3.2", "work_ms", "work of the coarse federate (ms)", starts_at_zero=True),
    Plot("uneven-work", "4.4.1", "lookahead", "lookahead of the fine federates", is_logarithmic=True),
    Plot("federates", "4.4.2", "federates", "federates", lookaheads=(2, 6, 10)),
]


def draw_panel(axes: Any, plot: Plot, points: list[Point], measure: str) -> None:
    places = [point[plot.variable] for point in points]
    for algorithm, (colour, marker, size) in STYLES.items():
        values = [point[measure][algorithm] for point in points]
        axes.plot(places, values, label=algorithm, color=colour, marker=marker, ms=size, mfc="none", linewidth=1)
    if plot.is_logarithmic:
        axes.set_xscale("log")
    if measure == "messages_per_iteration":
        axes.set_yscale("log")
        axes.yaxis.set_major_locator(ticker.LogLocator(subs=(1, 3)))
    elif plot.starts_at_zero:
        axes.set_ylim(0, 1.08 * axes.get_ylim()[1])
    axes.set_xticks(places)
    axes.minorticks_off()
    for axis in axes.xaxis, axes.yaxis:
        axis.set_major_formatter(ticker.StrMethodFormatter("{x:g}"))
    axes.set(xlabel=plot.label, ylabel=MEASURES[measure])
    axes.spines[["top", "right"]].set_visible(False)


def draw(plot: Plot, lines: list[Point]) -> Any:
    points = [line for line in lines if line["experiment"] == plot.experiment]
    rows = {f"lookahead {each}": [point for point in points if point["lookahead"] == each] for each in plot.lookaheads}
    rows = rows or {"": points}
    if not all(rows.values()):
        sys.exit(f"plots.py: the input lacks points of experiment {plot.experiment}")

    height = 0.4 + 2.8 * len(rows)
    sheet = figure.Figure(figsize=(9, height), layout="constrained")
    sheet.get_layout_engine().set(rect=(0, 0, 1, 1 - 0.4 / height))
    for panels, (title, row) in zip(sheet.subplots(len(rows), len(MEASURES), squeeze=False), rows.items()):
        for axes, measure in zip(panels, MEASURES):
            draw_panel(axes, plot, row, measure)
            axes.set_title(title)
    sheet.legend(handles=list(sheet.axes[0].lines), loc="upper center", ncol=len(STYLES), frameon=False)
    return sheet


def main() -> None:
    if len(sys.argv) != 3:
        sys.exit(f"usage: {__doc__}")
    lines = [json.loads(line) for line in Path(sys.argv[1]).read_text().splitlines()]
    matplotlib.rcParams.update(SETTINGS)
    for plot in PLOTS:
        draw(plot, lines).savefig(Path(sys.argv[2], f"time-{plot.name}.svg"), metadata={"Date": None, "Creator": None})


if __name__ == "__main__":
    main()
