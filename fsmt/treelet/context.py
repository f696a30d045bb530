"""What the networks see: features of source words and units, and parts of candidates."""

import math
from typing import Final

from fsmt.treelet.source import SourceTree
from fsmt.treelet.treelets import ABSORBED, DELETED, TreeletPair

_WINDOW: Final = 7
_MIN_COUNT_FOR_IDENTITY: Final = 4
_MARKERS: Final = ("case", "mark", "cc")


def word_features(tree: SourceTree, node: int) -> list[str]:
    """The surroundings of a source word, in the tree and in the sentence."""
    words, tags, relations = tree.words, tree.tags, tree.relations
    features = ["w=" + words[node], "l=" + tree.lemmas[node], "t=" + tags[node]]
    features += ["r=" + relations[node], "end=" + words[-1], "start=" + words[0]]
    head = tree.heads[node]
    if head >= 0:
        features.append(("h>" if node < head else "h<") + words[head])
        features += ["hl=" + tree.lemmas[head], "ht=" + tags[head], "hr=" + relations[head]]
        if tree.heads[head] >= 0:
            features.append("gl=" + tree.lemmas[tree.heads[head]])
        for sister in tree.dependents[head]:
            if sister != node:
                features += ["sw=" + words[sister], "sr=" + relations[sister]]
    for dependent in tree.dependents[node]:
        features += ["dw=" + words[dependent], "dr=" + relations[dependent]]
        marker = _marker(tree, dependent)
        if marker:
            features.append("dm=" + marker)
    for other in range(max(0, node - _WINDOW), min(len(words), node + _WINDOW + 1)):
        distance = other - node
        if abs(distance) > 2:
            features.append(("<" if distance < 0 else ">") + words[other])
        elif distance:
            features.append(f"w{distance}={words[other]}")
    if node > 0:
        features.append("t-1=" + tags[node - 1])
    if node + 1 < len(words):
        features.append("t1=" + tags[node + 1])
        opened = _widest(tree, tree.firsts, node + 1)
        features.append(f"opens={relations[opened]} {tags[opened]}")
    closed = _widest(tree, tree.lasts, node)
    if closed != node:
        features.append("closes=" + relations[closed])
    return features


def _widest(tree: SourceTree, edges: list[int], position: int) -> int:
    """The highest node whose phrase has an edge at this position."""
    node = position
    while tree.heads[node] >= 0 and edges[tree.heads[node]] == position:
        node = tree.heads[node]
    return node


def _marker(tree: SourceTree, node: int) -> str:
    for dependent in tree.dependents[node]:
        if tree.relations[dependent] in _MARKERS:
            return tree.words[dependent]
    return ""


def history_features(before: str, last: str) -> list[str]:
    """The two target words before a translation."""
    return ["p2=" + before, "p1=" + last, "p1 end=" + last[-2:]]


def suffix_features(words: list[str], suffix: list[str]) -> list[str]:
    """A piece, and the free words that follow it so far."""
    if not words:
        return ["opening", "s1=" + "".join(suffix[-1:])]
    features = ["piece=" + words[-1], f"after={min(len(suffix), 4)}"]
    written = words + suffix
    features.append("s1=" + written[-1])
    if len(written) > 1:
        features.append("s2=" + written[-2])
    return features


def core_parts(word: str, pair: TreeletPair, left_out: int = 0) -> list[str]:
    """A core's words and statistics, as if it had been seen `left_out` times less."""
    core, count = pair.cores[0], pair.count - left_out
    parts = [f"share={_level((pair.source_total - left_out) / count)} {min(_level(count), 4)}"]
    if core in (DELETED, ABSORBED):
        parts.append("silent=" + core)
    else:
        words = core.split()
        parts += ["word=" + each for each in words]
        parts.append("ending=" + words[-1][-2:])
        if len(words) > 1:
            parts.append(f"shape={min(len(words), 4)} {len(pair.slots)}")
    if pair.count >= _MIN_COUNT_FOR_IDENTITY:
        parts.append(f"pair={word} {core}")
    return parts


def other_core_parts(total: int) -> list[str]:
    """The candidate that stands for all cores that the word was not seen with."""
    return [f"other={_level(total)}"]


def _level(value: float) -> int:
    return min(int(1.5 * math.log2(max(value, 1.0))), 14)


def level_features(tree: SourceTree, head: int) -> list[str]:
    """A head whose units are to be ordered."""
    features = ["w=" + tree.words[head], "l=" + tree.lemmas[head], "t=" + tree.tags[head]]
    features += ["r=" + tree.relations[head], "end=" + tree.words[-1]]
    features += ["first=" + tree.words[tree.firsts[head]], "marker=" + _marker(tree, head)]
    if tree.heads[head] >= 0:
        features += ["ht=" + tree.tags[tree.heads[head]], "hr=" + tree.relations[tree.heads[head]]]
    return features + ["has=" + tree.relations[node] for node in tree.dependents[head]]


def unit_features(tree: SourceTree, head: int, unit: int, prefix: str) -> list[str]:
    """A unit is twice the number of a dependent or of the head, plus 1 for a second piece."""
    node = unit // 2
    if node == head:
        return [f"{prefix}head={unit % 2}"]
    first, last = tree.firsts[node], tree.lasts[node]
    features = [
        f"{prefix}r={tree.relations[node]} {'<' if node < head else '>'}",
        f"{prefix}w={tree.words[node]}",
        f"{prefix}t={tree.tags[node]}",
        f"{prefix}size={_level(last - first + 1)}",
    ]
    if first != node:
        features.append(f"{prefix}first={tree.words[first]}")
    if last + 1 < len(tree.words):
        features.append(f"{prefix}next={tree.tags[last + 1]}")
    if first > 0:
        features.append(f"{prefix}previous={tree.tags[first - 1]}")
    return features + [f"{prefix}has={tree.relations[each]}" for each in tree.dependents[node]]


def pair_features(tree: SourceTree, head: int, one: int, other: int) -> list[str]:
    """Two units, in source order."""
    names = ["head" if node == head else tree.relations[node] for node in (one // 2, other // 2)]
    between = len([node for node in tree.dependents[head] if one < 2 * node < other])
    return [f"pair={names[0]} {names[1]}", f"between={min(between, 3)}"]


def translation_features(core: str) -> list[str]:
    """The head's translation, which bears on where its pieces go."""
    pieces = core.split("\t")
    features = ["core=" + pieces[0], "core end=" + pieces[0][-2:]]
    return features + ["second=" + piece for piece in pieces[1:]]
