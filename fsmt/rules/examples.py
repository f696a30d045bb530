"""Finding, in the corpus that a model keeps, a sentence pair that a rule was learned from."""

import json
from collections.abc import Iterable
from pathlib import Path

from fsmt.analysis.derive import Analysis
from fsmt.rules.corpus_file import CorpusReader
from fsmt.rules.corpus_rules import instances_of
from fsmt.rules.counting import back_off_instances
from fsmt.rules.extraction import PackedRules
from fsmt.rules.rule import Rule, split_key

_CACHED_RULES = 5_000

Pair = tuple[Analysis, Analysis]


class ExampleFinder:
    """One pass over the file serves all the rules of a line, and ends when each has its pair."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._found: dict[str, Pair | None] = {}

    def find(self, rules: Iterable[Rule]) -> dict[str, Pair | None]:
        """The first pair for each rule, by the rule's text."""
        wanted = {str(rule): rule for rule in rules}
        if len(self._found) > _CACHED_RULES:
            self._found = {}
        if missing := {text: rule for text, rule in wanted.items() if text not in self._found}:
            self._found |= dict.fromkeys(missing) | self._search(missing)
        return {text: self._found[text] for text in wanted}

    def _search(self, rules: dict[str, Rule]) -> dict[str, Pair]:
        # Only a line that holds all the predicates of a rule is worth parsing.
        needles = {text: _needles(rule) for text, rule in rules.items()}
        found = {}
        reader = CorpusReader(self._path)
        for line in reader.lines:
            likely = [text for text, own in needles.items() if all(map(line.__contains__, own))]
            if likely:
                source, target, pair = reader.parse(line)
                packed = PackedRules(pair, reader.extraction.generalise)
                for text in likely:
                    if _yields(packed, rules[text]):
                        found[text] = (source, target)
                        del needles[text]
                if not needles:
                    break
        return found


def _needles(rule: Rule) -> list[str]:
    preds = {pred for _, _, pred in split_key(rule.key)} | {node.pred for node in rule.nodes}
    return sorted((json.dumps(pred) for pred in preds), key=len, reverse=True)


def _yields(packed: PackedRules, rule: Rule) -> bool:
    instances = instances_of(packed, rule.key)
    if rule.size == 1:
        instances += back_off_instances(packed)
    sides = (rule.key, rule.target, rule.frame)
    return any((each.key, each.target, each.frame) == sides for each in instances)
