"""A dependency tree as arcs over its words, in SVG.

Each word is a picture of its own, with its share of every arc that passes over it. So the words
wrap as a line of text does, at any width, and an arc that leaves one row goes on in the next.
"""

import unicodedata
from collections.abc import Callable
from html import escape

from fsmt.explain.explanation import SourceWord

_LEVEL = 9  # the height of one arc above another, in pixels
_FOOT = 8  # and of the lowest arc's legs, beyond that
_LETTER = 9.4  # widths of a letter of a word and of a label
_SMALL_LETTER = 7.0
_PADDING = 16
_CORNER = 6
_WORD_HEIGHT = 58


def draw_arcs(tokens: list[SourceWord], attributes: Callable[[int], str]) -> str:
    """`attributes` gives those of the group that shows a token."""
    levels = _levels(tokens)
    words = "".join(_word(tokens, at, levels, attributes(at)) for at in range(len(tokens)))
    return f'<div class="arcs" role="img" aria-label="Dependency tree">{words}</div>'


def _word(tokens: list[SourceWord], at: int, levels: dict[int, int], attributes: str) -> str:
    """Heights count up from 0, where the arcs end."""
    token = tokens[at]
    width = round(_width(token))
    middle = width // 2
    heights = {
        dependent: _FOOT + _LEVEL * level
        for dependent, level in levels.items()
        if min(dependent, tokens[dependent].head) <= at <= max(dependent, tokens[dependent].head)
    }
    top = max(heights.values(), default=_FOOT) + _LEVEL * (token.head < 0)
    paths = [f"M{middle} -{top}V0"] * (token.head < 0)
    for dependent, height in heights.items():
        head = tokens[dependent].head
        if at in (dependent, head):
            side = 1 if max(dependent, head) > at else -1
            x = middle + side * max(4, 15 - 2 * levels[dependent]) * (at == head)
            bend = f"q0 -{_CORNER} {side * _CORNER} -{_CORNER}"
            paths.append(f"M{x} 0V{_CORNER - height}{bend}H{width * (side > 0)}")
        else:
            paths.append(f"M0 -{height}H{width}")
    details = " ".join([token.lemma, *(f"{k}={v}" for k, v in token.features.items())])
    labels = (
        ("relation", 16, token.relation),
        ("form", 35, token.form),
        ("tag", 51, token.category),
    )
    texts = "".join(
        f'<text class="{kind}" x="{middle}" y="{y}">{escape(text)}</text>'
        for kind, y, text in labels
    )
    height = top + _WORD_HEIGHT
    return (
        f'<svg width="{width}" height="{height}" viewBox="0 -{top + 0.5} {width} {height}">'
        f'<path d="{"".join(paths)}"/><path class="tip" d="M{middle} 2l-3.5 -7h7z"/>'
        f"<g {attributes}><title>{escape(details)}</title>"
        f'<rect x="2" y="4" width="{width - 4}" height="{_WORD_HEIGHT - 5}" rx="7"/>'
        f"{texts}</g></svg>"
    )


def _width(token: SourceWord) -> float:
    """Room for the word, its relation and its tag."""
    letters = sum(1 + (unicodedata.east_asian_width(each) in "WF") for each in token.form)
    label = max(len(token.relation), len(token.category))
    return max(letters * _LETTER, label * _SMALL_LETTER) + _PADDING


def _levels(tokens: list[SourceWord]) -> dict[int, int]:
    """Each token's arc stands one above the highest shorter arc that it overlaps."""
    spans = {at: sorted((at, token.head)) for at, token in enumerate(tokens) if token.head >= 0}
    heights = [0] * len(tokens)  # between each token and the next
    levels = {}
    for at, (left, right) in sorted(spans.items(), key=lambda each: each[1][1] - each[1][0]):
        levels[at] = max(heights[left:right]) + 1
        heights[left:right] = [levels[at]] * (right - left)
    return levels
