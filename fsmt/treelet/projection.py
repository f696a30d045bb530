"""Projecting a source tree onto its translation through the word alignment (Quirk et al. 2005).

Each target word belongs to one source node. A word with several links belongs to the highest of
its nodes, and ties them together. An unaligned word joins the lower of its neighbours, unless it
is a free word, which becomes the suffix of what precedes it.
"""

from typing import Final

from fsmt.treelet.source import SourceTree

MAX_PIECES: Final = 2
MAX_PIECE_WORDS: Final = 8

_NO_OWNER: Final = -1
_PAIRED_MARKS: Final = frozenset('()[]{}“”„«»「」『』（）"')


class Piece:
    """Adjacent target words that translate one source node, and the free words after them."""

    def __init__(self, node: int, words: list[str], suffix: list[str]) -> None:
        self.node = node
        self.words = words
        self.suffix = suffix


class ProjectedPair:
    """A sentence pair whose target words are grouped under the source tree's nodes.

    `opening` holds the free words before the first piece. There must be at least one link.
    """

    def __init__(
        self, source: SourceTree, words: list[str], links: list[tuple[int, int]], free: set[str]
    ) -> None:
        self.source = source
        self.words = words
        self.links = links
        # For each node, the nodes that no treelet may separate from it, itself among them.
        self.ties = [[node] for node in range(len(source.words))]
        self.owners = [_NO_OWNER] * len(words)
        for node, position in links:
            rival = self.owners[position]
            if rival != _NO_OWNER:
                self._tie(node, rival)
            if rival == _NO_OWNER or source.depths[node] <= source.depths[rival]:
                self.owners[position] = node
        self._adopt_unaligned(free)

        self.opening: list[str] = []
        self.pieces: list[Piece] = []
        # For each node, the numbers of its pieces.
        self.own: list[list[int]] = [[] for _ in source.words]
        for position, word in enumerate(words):
            self._append(self.owners[position], word)

    def is_regular(self, node: int) -> bool:
        """Whether the node's translation is compact and plain enough to be trusted."""
        for number in self.own[node]:
            words = self.pieces[number].words
            if len(words) > MAX_PIECE_WORDS:
                return False
            # A word that brought a lone bracket along would leave it open.
            if not self.source.kept[node] and not _PAIRED_MARKS.isdisjoint(words):
                return False
        return len(self.own[node]) <= MAX_PIECES

    def is_absorbed(self, node: int) -> bool:
        """Whether it is translated within another node's words, as in a compound."""
        return not self.own[node] and len(self.ties[node]) > 1

    def _tie(self, one: int, other: int) -> None:
        if one not in self.ties[other]:
            joined = self.ties[one] + self.ties[other]
            for node in joined:
                self.ties[node] = joined

    def _adopt_unaligned(self, free: set[str]) -> None:
        owners, depths = self.owners, self.source.depths
        start = 0
        for end in range(len(owners) + 1):
            if end < len(owners) and owners[end] == _NO_OWNER:
                continue
            bound = [place for place in range(start, end) if self.words[place] not in free]
            if bound:
                if start == 0 or end == len(owners):
                    goes_left = start > 0
                elif (bound[0] == start) != (bound[-1] == end - 1):
                    goes_left = bound[0] == start
                else:
                    goes_left = depths[owners[start - 1]] > depths[owners[end]]
                for place in bound:
                    owners[place] = owners[start - 1] if goes_left else owners[end]
            start = end + 1

    def _append(self, owner: int, word: str) -> None:
        if owner == _NO_OWNER:
            (self.pieces[-1].suffix if self.pieces else self.opening).append(word)
        elif self.pieces and self.pieces[-1].node == owner:
            last = self.pieces[-1]
            last.words.extend([*last.suffix, word])
            last.suffix = []
        else:
            self.own[owner].append(len(self.pieces))
            self.pieces.append(Piece(owner, [word], []))


def target_heads(source: SourceTree, pieces: list[Piece], opening: int) -> list[int]:
    """The head of each target word, or -1. `opening` words precede the first piece.

    The last word of a node's first piece heads its other words, and depends on that word of the
    nearest translated node above.
    """
    main = [-1] * len(source.words)
    position = opening
    for piece in pieces:
        if main[piece.node] < 0:
            main[piece.node] = position + len(piece.words) - 1
        position += len(piece.words) + len(piece.suffix)
    above = [-1] * len(main)
    for node in source.top_down[1:]:
        head = source.heads[node]
        above[node] = main[head] if main[head] >= 0 else above[head]
    heads = [main[source.root]] * opening
    for piece in pieces:
        own = main[piece.node]
        for _ in range(len(piece.words) + len(piece.suffix)):
            heads.append(above[piece.node] if len(heads) == own else own)
    return heads
