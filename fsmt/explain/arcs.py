"""A dependency tree as arcs over its words, in SVG."""

import unicodedata
from collections.abc import Callable
from html import escape

from fsmt.explain.explanation import SourceWord

_LEVEL = 27  # the height of one arc above another, in pixels
_LETTER = 9.2  # widths of a letter of a word and of a label
_SMALL_LETTER = 6.8
_PADDING = 24
_CORNER = 9
_TOP = 26


def draw_arcs(tokens: list[SourceWord], attributes: Callable[[int], str]) -> str:
    """`attributes` gives those of the group that shows a token."""
    widths = [_width(token, tokens, at) for at, token in enumerate(tokens)]
    centres = [sum(widths[:at]) + width / 2 for at, width in enumerate(widths)]
    levels = _levels(tokens)
    base = _TOP + _LEVEL * (max(levels.values(), default=0) + 0.4)
    arcs, labels = [], []
    for at, token in enumerate(tokens):
        x, left = centres[at], centres[at] - widths[at] / 2
        if token.head < 0:
            top, middle, path = _TOP - 14.0, x, f"M{x:.0f} {_TOP - 14}V{base:.0f}"
        else:
            top, start = base - _LEVEL * levels[at], centres[token.head]
            side = 1 if x > start else -1
            start += side * max(5, 15 - 3 * levels[at])
            middle = (start + x) / 2
            path = (
                f"M{start:.0f} {base:.0f}V{top + _CORNER:.0f}q0 -{_CORNER} {side * _CORNER} "
                f"-{_CORNER}H{x - side * _CORNER:.0f}q{side * _CORNER} 0 {side * _CORNER} "
                f"{_CORNER}V{base:.0f}"
            )
        arcs.append(f'<path d="{path}"/><path class="tip" d="M{x:.0f} {base + 2:.0f}l-4 -8h8z"/>')
        details = " ".join([token.lemma, *(f"{k}={v}" for k, v in token.features.items())])
        labels.append(
            f'<text class="relation" x="{middle:.0f}" y="{top + 4:.0f}">{escape(token.relation)}'
            f"</text><g {attributes(at)}><title>{escape(details)}</title>"
            f'<rect x="{left + 3:.0f}" y="{base + 6:.0f}" width="{widths[at] - 6:.0f}" '
            f'height="46" rx="7"/>'
            f'<text class="form" x="{x:.0f}" y="{base + 27:.0f}">{escape(token.form)}</text>'
            f'<text class="tag" x="{x:.0f}" y="{base + 44:.0f}">{escape(token.category)}</text></g>'
        )
    size = f'width="{sum(widths):.0f}" height="{base + 56:.0f}"'
    return f'<svg {size} role="img" aria-label="Dependency tree">{"".join(arcs + labels)}</svg>'


def _width(token: SourceWord, tokens: list[SourceWord], at: int) -> float:
    """Room for the word, and for the label of an arc between it and a neighbour."""
    letters = sum(1 + (unicodedata.east_asian_width(each) in "WF") for each in token.form)
    near = [(n, tokens[n]) for n in range(max(at - 1, 0), min(at + 2, len(tokens)))]
    labels = [t.relation for n, t in near if abs(t.head - n) == 1 and at in (n, t.head)]
    label = max((len(each) * _SMALL_LETTER + 12 for each in labels), default=0)
    return max(letters * _LETTER, len(token.category) * _SMALL_LETTER, label) + _PADDING


def _levels(tokens: list[SourceWord]) -> dict[int, int]:
    """Each token's arc stands one above the highest shorter arc that it overlaps."""
    spans = {at: sorted((at, token.head)) for at, token in enumerate(tokens) if token.head >= 0}
    heights = [0] * len(tokens)  # between each token and the next
    levels = {}
    for at, (left, right) in sorted(spans.items(), key=lambda each: each[1][1] - each[1][0]):
        levels[at] = max(heights[left:right]) + 1
        heights[left:right] = [levels[at]] * (right - left)
    return levels
