"""Draws quotation marks in round the words that they enclosed in the source.

The generator puts them round a whole phrase, though the source may have had the article or a
further dependent outside: das "Tagblatt" von gestern.
"""

from collections.abc import Callable, Sequence

from fsmt.structures.fstructure import Node
from fsmt.text.detokenise import CLOSING_QUOTE, OPENING_QUOTE

QUOTES = "\"„“”«»'‚‘’‹›"

Tokens = list[tuple[str, Node]]


def tightened(
    tokens: Tokens, words: Sequence[str], positions: Callable[[Node], list[int]]
) -> Tokens:
    """`positions` gives the places among the source `words` that a target node came from."""
    marks = [at for at, word in enumerate(words) if word in QUOTES]
    for quoted in [node for token, node in tokens if token == OPENING_QUOTE]:
        before = [at for at in marks if at < quoted.position]
        after = [at for at in marks if at > quoted.position]
        if before and after and (CLOSING_QUOTE, quoted) in tokens:
            tokens = _around(tokens, quoted, range(before[-1], after[0]), positions)
    return tokens


def _around(
    tokens: Tokens, quoted: Node, span: range, positions: Callable[[Node], list[int]]
) -> Tokens:
    start, stop = tokens.index((OPENING_QUOTE, quoted)), tokens.index((CLOSING_QUOTE, quoted))
    inner = tokens[start + 1 : stop]
    if any(token in (OPENING_QUOTE, CLOSING_QUOTE) for token, _ in inner):
        return tokens
    inside = [
        place
        for place, (token, node) in enumerate(inner)
        if any(at in span for at in positions(node)) or (node is quoted and not token.isalnum())
    ]
    if not inside:
        return tokens
    first, last = inside[0], inside[-1] + 1
    enclosed = [tokens[start], *inner[first:last], tokens[stop]]
    return [*tokens[:start], *inner[:first], *enclosed, *inner[last:], *tokens[stop + 1 :]]
