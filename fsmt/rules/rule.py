"""Transfer rules, their compact text, and their readable dump.

The nodes of each side are numbered in preorder. A source side without its variables is a *core*;
its key is the root's predicate, then a tab and "mother function predicate" for each other node.
"""

import json
import math
import re
from typing import Final

from fsmt.learning.scoring import Context

# Both count as white space, which no predicate holds.
FIELD: Final = "\x1f"
RECORD: Final = "\x1e"
UNALIGNED: Final = -1

_PLAIN: Final = re.compile(r"(?!X\d+$|#)[^\s(),\"/|]+")


def extend_key(key: str, mother: int, function: str, pred: str) -> str:
    return f"{key}\t{mother} {function} {pred}"


def split_key(key: str) -> list[tuple[int, str, str]]:
    """The (mother, function, predicate) of each node of a core."""
    root, *others = key.split("\t")
    nodes = [(-1, "", root)]
    for other in others:
        mother, function, pred = other.split(" ", 2)
        nodes.append((int(mother), function, pred))
    return nodes


class TargetNode:
    """A node of a rule's target side. `source` is the core node that it is aligned to."""

    def __init__(self, mother: int, function: str, cat: str, pred: str, source: int) -> None:
        self.mother = mother
        self.function = function
        self.cat = cat
        self.pred = pred
        self.source = source
        # The choice model keeps its views of the node here.
        self.as_word: Context | None = None
        self.as_site: Context | None = None


class Variable:
    """A dependent that the rule needs, and where its translation goes."""

    def __init__(self, text: str) -> None:
        source, self.source_function, site, self.target_function = text.split(" ")
        self.source = int(source)
        self.site = int(site)


class Rule:
    """One translation of a core.

    `source_total` counts the rules with this core and these source variables, `target_total` those
    with this target side. `morphology` holds the features most often seen on each core node.
    In an adapted model, `own_count` and `own_total` count the rule and its core in the user's text.
    """

    def __init__(self, key: str, text: str) -> None:
        self.key = key
        fields = text.split(FIELD)
        self.target, self.frame, self._alignment, self._morphology = fields[:4]
        self.count = int(fields[4])
        self.source_total = int(fields[5])
        self.target_total = int(fields[6])
        self.lexical_target = float(fields[7])
        self.lexical_source = float(fields[8])
        self.own_count = int(fields[9]) if len(fields) > 9 else 0
        self.own_total = int(fields[10]) if len(fields) > 9 else 0
        self.size = key.count("\t") + 1
        self.nodes = split_target(self.target, self._alignment)
        self.variables = [Variable(text) for text in self.frame.split("\t")] if self.frame else []
        self.insertions = len([node for node in self.nodes if node.source == UNALIGNED])
        if self.size == 1:
            self.deletions = int(self.insertions == len(self.nodes))
        else:
            aligned = set(self._alignment.replace(",", " ").split()) - {"-"}
            self.deletions = self.size - len(aligned)
        # The decoder keeps the rule's score here, with the weights that gave it.
        self.score = 0.0
        self.weighed_by: object = None

    def log_p_target(self) -> float:
        return math.log(self.count / self.source_total)

    def log_p_source(self) -> float:
        return math.log(self.count / self.target_total)

    def unaligned_sources(self) -> list[int]:
        """The core nodes that no target node is aligned to."""
        aligned = self._alignment.replace(",", " ").split()
        return [place for place in range(self.size) if str(place) not in aligned]

    def description(self) -> list[str]:
        """The fields of its text that come before the statistics."""
        return [self.target, self.frame, self._alignment, self._morphology]

    def reworded(self, words: dict[str, str]) -> "Rule":
        """The rule with other target words. `words` maps "CATEGORY predicate" to a predicate."""
        old = self.target.split("\t")
        new: list[str] = []
        for place, node in enumerate(self.nodes):
            pred = words.get(f"{node.cat} {node.pred}", node.pred)
            new.append(old[place].removesuffix(node.pred) + pred)
        if new == old:
            return self
        numbers = [str(self.count), str(self.source_total), str(self.target_total)]
        numbers += [str(self.lexical_target), str(self.lexical_source)]
        return Rule(self.key, FIELD.join(["\t".join(new), *self.description()[1:], *numbers]))

    def morphology(self) -> list[int]:
        return [int(number) for number in self._morphology.split()]

    def __str__(self) -> str:
        source: list[tuple[int, str, str]] = [
            (mother, function, _quoted(pred)) for mother, function, pred in split_key(self.key)
        ]
        target = [(n.mother, n.function, f"{_quoted(n.pred)}/{n.cat}") for n in self.nodes]
        for number, variable in enumerate(self.variables):
            source.append((variable.source, variable.source_function, f"X{number}"))
            target.append((variable.site, variable.target_function, f"X{number}"))
        return f"{_bracket(source, 0)} -> {_bracket(target, 0)}"

    def dump(self) -> str:
        """The rule with its statistics, for people to read."""
        return f"{self}\t{self.statistics()}"

    def statistics(self) -> str:
        return (
            f"count={self.count} p_target={self.count / self.source_total:.4g} "
            f"p_source={self.count / self.target_total:.4g} "
            f"lex_target={math.exp(self.lexical_target):.2g} "
            f"lex_source={math.exp(self.lexical_source):.2g}"
        )


def split_target(target: str, alignment: str) -> list[TargetNode]:
    sources = alignment.split(" ")
    nodes = []
    for index, text in enumerate(target.split("\t")):
        source = UNALIGNED if sources[index] == "-" else int(sources[index].split(",")[0])
        if index == 0:
            cat, pred = text.split(" ", 1)
            nodes.append(TargetNode(-1, "", cat, pred, source))
        else:
            mother, function, cat, pred = text.split(" ", 3)
            nodes.append(TargetNode(int(mother), function, cat, pred, source))
    return nodes


def copy_rule(pred: str, cat: str, word: str) -> Rule:
    """The default rule, which writes an unknown word as it stands."""
    return Rule(pred, FIELD.join([f"{cat} {word}", "", "0", "", "1", "1", "1", "0", "0"]))


def _quoted(pred: str) -> str:
    return pred if _PLAIN.fullmatch(pred) else json.dumps(pred, ensure_ascii=False)


def _bracket(nodes: list[tuple[int, str, str]], index: int) -> str:
    below = [
        f"{function} {_bracket(nodes, other)}"
        for other, (mother, function, _) in enumerate(nodes)
        if mother == index
    ]
    return f"{nodes[index][2]}({', '.join(below)})" if below else nodes[index][2]
