"""Matching hand-written rules against an f-structure."""

from collections.abc import Callable, Collection, Iterator
from itertools import islice

from fsmt.corrections.known_words import Lexicon
from fsmt.corrections.rule_file import WrittenNode, WrittenRule
from fsmt.corrections.terms import add_marks
from fsmt.errors import FsmtError
from fsmt.rules.rule import UNALIGNED, TargetNode, extend_key
from fsmt.structures.fstructure import FStructure
from fsmt.transfer.forced import Forced, make_rule
from fsmt.transfer.inventory import copied_marks

_MAX_ATTEMPTS = 1000  # at matching one rule at one node


class UserRules:
    """A user's hand-written rules, ready to be forced wherever they match."""

    def __init__(self, rules: list[WrittenRule], lexicon: Lexicon) -> None:
        self._lexicon = lexicon
        self.preds = {node.pred for rule in rules for node in rule.source if not node.is_variable}
        self._by_root: dict[str, list[WrittenRule]] = {}
        for rule in rules:
            self._by_root.setdefault(rule.source[0].pred, []).append(rule)

    def force(self, structure: FStructure) -> list[Forced]:
        """Where rules overlap, the largest wins. The decoder chooses among equals."""
        found = [
            (self._forced(rule, structure, places), len(places))
            for root, node in enumerate(structure.nodes)
            for rule in self._by_root.get(node.pred, ())
            if (places := _match(rule.source, structure, root))
        ]
        found.sort(key=lambda each: (-len(each[0].nodes), -each[1]))
        owners: dict[int, tuple[frozenset[int], int]] = {}
        kept = []
        for forced, size in found:
            claim = (frozenset(forced.nodes), size)
            if all(owners.get(index, claim) == claim for index in forced.nodes):
                owners.update(dict.fromkeys(forced.nodes, claim))
                kept.append(forced)
        return kept

    def _forced(self, written: WrittenRule, structure: FStructure, places: list[int]) -> Forced:
        source, source_numbers = _without_variables(written.source)
        target, target_numbers = _without_variables(written.target)
        covered = [places[index] for index in source_numbers]
        key = source[0].pred
        for node in source[1:]:
            key = extend_key(key, node.mother, node.function, node.pred)
        cat = structure.nodes[covered[0]].cat
        nodes = [
            TargetNode(node.mother, node.function, node.cat or cat, node.pred, partner)
            for node, partner in zip(target, self._align(source, target), strict=True)
        ]
        sites = {node.pred: node for node in written.target if node.is_variable}
        frame, bound = [], []
        for node, place in zip(written.source, places, strict=True):
            if node.is_variable:
                site = sites[node.pred]
                mother, target_mother = source_numbers[node.mother], target_numbers[site.mother]
                frame.append(f"{mother} {node.function} {target_mother} {site.function}")
                bound.append(place)
        rule = make_rule(key, nodes, "\t".join(frame))
        origin = f"{written.path}, line {written.line}"
        return Forced(rule, covered, "user", origin, bound, _marks(structure, covered, nodes))

    def _align(self, source: list[WrittenNode], target: list[WrittenNode]) -> list[int]:
        """The dump shows no alignment. Guess it from known translations, then from functions."""
        partners = [UNALIGNED] * len(target)
        translations = [self._lexicon.translations(node.pred)[:5] for node in source]
        tests: tuple[Callable[[int, int], bool], ...] = (
            lambda one, other: target[other].pred in translations[one],
            lambda one, other: target[other].function == source[one].function,
            lambda one, other: target[other].cat not in ("DET", "ADP", "PART"),
        )
        for corresponds in tests:
            for other in range(len(target)):
                for one in range(len(source)):
                    is_free = partners[other] == UNALIGNED and one not in partners
                    if is_free and corresponds(one, other):
                        partners[other] = one
        partners[0] = max(partners[0], 0)
        return partners


def _without_variables(side: tuple[WrittenNode, ...]) -> tuple[list[WrittenNode], dict[int, int]]:
    """The predicates, and the new number of each by its old one."""
    kept = [index for index, node in enumerate(side) if not node.is_variable]
    numbers = {old: new for new, old in enumerate(kept)}
    return [side[at]._replace(mother=numbers.get(side[at].mother, -1)) for at in kept], numbers


def _marks(
    structure: FStructure, covered: list[int], nodes: list[TargetNode]
) -> dict[int, dict[str, str]]:
    """Quotation marks and brackets inside a rule go to the counterpart of their word."""
    marks = {0: copied_marks(structure.nodes[covered[0]])}
    for place, index in enumerate(covered[1:], 1):
        site = next((at for at, node in enumerate(nodes) if node.source == place), 0)
        add_marks(marks.setdefault(site, {}), structure.nodes[index])
    return marks


def _match(side: tuple[WrittenNode, ...], structure: FStructure, root: int) -> list[int]:
    """The input node for each node and variable of a source side; none if it does not match."""
    # Predicates choose first, or a variable could take the only daughter that fits one of them.
    order = sorted(range(len(side)), key=lambda index: side[index].is_variable)

    def extend(places: dict[int, int]) -> Iterator[dict[int, int]]:
        yield places
        if len(places) < len(side):
            index = order[len(places)]
            for daughter in structure.daughters[places[side[index].mother]]:
                if daughter not in places.values() and _fits(side[index], structure, daughter):
                    yield from extend(places | {index: daughter})

    if _fits(side[0], structure, root):
        for places in islice(extend({0: root}), _MAX_ATTEMPTS):
            if len(places) == len(side):
                return [places[index] for index in range(len(side))]
    return []


def _fits(wanted: WrittenNode, structure: FStructure, index: int) -> bool:
    node = structure.nodes[index]
    return (
        wanted.function in ("", node.function)
        and wanted.cat in ("", node.cat)
        and (wanted.is_variable or wanted.pred == node.pred)
    )


def check_labels(
    rules: list[WrittenRule], functions: Collection[str], cats: Collection[str]
) -> None:
    """A misspelt label would make a rule that silently never applies."""
    for rule in rules:
        for node in rule.source + rule.target:
            for label, kind, known in (
                (node.function, "function", functions),
                (node.cat, "category", cats),
            ):
                if label and label not in known:
                    cause = f"no {kind} {label!r}; choose from {', '.join(sorted(known))}"
                    raise FsmtError(cause, rule.path, rule.line)
