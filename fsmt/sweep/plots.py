"""A table's quality against its time, as SVG."""

import io
from itertools import cycle

from matplotlib import rc_context
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter, StrMethodFormatter

# Eleven shapes and ten colours give 110 distinct marks.
_SHAPES = "osD^vP*X<>h"
_LEGEND_ROWS = 12


def quality_against_time(points: list[tuple[str, float, float]], legend: str, key: str) -> str:
    """Each point is a label, milliseconds and BLEU. `key` makes the plot's ids its own."""
    with rc_context({"svg.hashsalt": key, "svg.fonttype": "none", "font.size": 9}):
        figure = Figure(figsize=(5.5, 3))
        axes = figure.subplots()
        for (label, time, bleu), shape in zip(points, cycle(_SHAPES)):
            axes.plot(time, bleu, shape, label=label, markersize=7, alpha=0.85, clip_on=False)
        times, scores = [point[1] for point in points], [point[2] for point in points]
        if 0 < 20 * min(times) < max(times):
            axes.set_xscale("log")
            axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
            axes.xaxis.set_major_formatter(StrMethodFormatter("{x:g}"))
            axes.xaxis.set_minor_formatter(NullFormatter())
        else:
            axes.set_xlim(0, 1.1 * max(times) or 1)
        # At least a BLEU point in all, so that noise does not look like an effect.
        margin = max(0.1 * (max(scores) - min(scores)), 0.5)
        axes.set_ylim(min(scores) - margin, max(scores) + margin)
        axes.set(xlabel="CPU milliseconds a sentence", ylabel="BLEU")
        axes.spines[["top", "right"]].set_visible(False)
        axes.grid(color="0.92")
        if legend:
            columns = 1 + (len(points) - 1) // _LEGEND_ROWS
            axes.legend(
                title=legend, loc="upper left", bbox_to_anchor=(1, 1), frameon=False, ncols=columns
            )
        svg = io.StringIO()
        no_metadata = dict.fromkeys(("Creator", "Date", "Format", "Type"))
        figure.savefig(svg, format="svg", bbox_inches="tight", metadata=no_metadata)
    return svg.getvalue()[svg.getvalue().index("<svg") :]
