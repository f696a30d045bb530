"""Source treelets, their translations, and the text of both in the table.

A treelet is a connected part of a tree. Its key lists its words in preorder; a word's *slot* is
its place in that list. The *core* of a slot is its translation: pieces, separated by tabs.
"""

from typing import Final

from fsmt.rules.rule import FIELD
from fsmt.rules.table import RuleSource
from fsmt.treelet.source import SourceTree

DELETED: Final = ""
ABSORBED: Final = "\x03"
# Stands between a piece and the free words that join it to the next piece.
SUFFIX: Final = "\x02"
# Begins the key of all the cores that a word was seen with, alone or tied to others.
LEXICON: Final = " "
FIRST_SLOT: Final = 48
# Lexical weights are stored as whole numbers.
WEIGHT_SCALE: Final = 10

_CACHED_KEYS: Final = 20_000


class Treelet:
    """A connected part of a source tree."""

    def __init__(self, nodes: list[int], key: str) -> None:
        self.nodes = nodes
        self.key = key

    def extensions(self, tree: SourceTree) -> list["Treelet"]:
        """The treelets with one more node at the end of the preorder. Each arises in one way."""
        larger = []
        head, after = self.nodes[-1], -1
        while True:
            slot = self.nodes.index(head)
            for node in tree.dependents[head]:
                if node > after:
                    key = f"{self.key}\t{slot}{'<' if node < head else '>'}{tree.words[node]}"
                    larger.append(Treelet([*self.nodes, node], key))
            if slot == 0:
                return larger
            head, after = tree.heads[head], head

    def gaps(self) -> int:
        """How often other words interrupt it in the sentence."""
        gaps = -1
        for node in self.nodes:
            if node + 1 not in self.nodes:
                gaps += 1
        return gaps


class TreeletPair:
    """One translation of a treelet. `slots` says whose each piece is, in target order."""

    def __init__(self, text: str, size: int) -> None:
        target, slots, count, source_total, target_total, forward, backward = text.split(FIELD)
        self.count = int(count)
        self.source_total = int(source_total)
        self.target_total = int(target_total)
        self.lex_target = int(forward) / WEIGHT_SCALE
        self.lex_source = int(backward) / WEIGHT_SCALE
        self.cores = [DELETED] * size
        self.slots: list[int] = []
        self.suffixes: list[str] = []
        pieces = target.split("\t") if target else []
        for index in range(len(slots)):
            slot = ord(slots[index]) - FIRST_SLOT
            if index >= len(pieces):
                self.cores[slot] = ABSORBED
                continue
            words, _, suffix = pieces[index].partition(SUFFIX)
            self.cores[slot] = f"{self.cores[slot]}\t{words}" if self.cores[slot] else words
            self.slots.append(slot)
            self.suffixes.append(suffix)


def bare_pair(core: str) -> TreeletPair:
    """A one-word translation without statistics."""
    return TreeletPair(FIELD.join([core, chr(FIRST_SLOT), "1", "1", "1", "0", "0"]), 1)


class Entry:
    """The translations of a key, most frequent first, and whether a larger treelet begins so."""

    def __init__(self, pairs: list[TreeletPair], continues: bool) -> None:
        self.pairs = pairs
        self.continues = continues


class TreeletTable:
    """The stored treelet pairs, looked up by their source side."""

    def __init__(self, stored: RuleSource) -> None:
        self._stored = stored
        self._entries: dict[str, Entry] = {}

    def entry(self, key: str, size: int) -> Entry:
        entry = self._entries.get(key)
        if entry is None:
            if len(self._entries) >= _CACHED_KEYS:
                self._entries = {}
            texts, continues = self._stored.lookup(key)
            entry = Entry([TreeletPair(text, size) for text in texts], continues)
            self._entries[key] = entry
        return entry

    def cores(self, word: str) -> list[TreeletPair]:
        return self.entry(LEXICON + word, 1).pairs
