"""The user's rules mixed into those of a base model."""

import heapq
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import groupby
from operator import itemgetter
from pathlib import Path

from fsmt.alignment.lexical import LinkCounts
from fsmt.rules.counting import Extraction, RuleWriter, ShardCounter, Tally, tally_core
from fsmt.rules.pairs import AlignedPair
from fsmt.rules.rule import FIELD, Rule
from fsmt.rules.table import RuleTable, write_table

# However large the base's corpus was, its evidence for a source side is worth this many of the
# user's instances at most. Where it has little, so many of its own make one of the user's.
_BASE_EVIDENCE, _BASE_EVIDENCE_FOR_TERMS = 100.0, 5.0
_OWN_WEIGHT = 3.0
_MOST_TRANSLATIONS = 36
# A noun is a term of the field if so many of its instances, and such a share, agree.
_TERM_COUNT, _TERM_SHARE, _STRAY_SHARE = 3, 0.7, 0.1
_LISTED_COUNT = 2  # An entry of the user's word list counts as this many instances.


class OwnRules:
    """The rule instances of the user's pairs, counted apart for each fold of the pairs."""

    def __init__(
        self,
        base: RuleTable,
        folds: Sequence[Sequence[AlignedPair]],
        listed: Sequence[AlignedPair],
        extraction: Extraction,
    ) -> None:
        self.base = base
        self._extraction = extraction
        self._lines: defaultdict[str, list[tuple[int, str]]] = defaultdict(list)
        self._target_counts: Counter[str] = Counter()
        links = LinkCounts()
        for fold, pairs in enumerate([*folds, list(listed) * _LISTED_COUNT]):
            counter = ShardCounter(extraction)
            for pair in pairs:
                counter.add(pair, is_listed=fold == len(folds))
                links.add(
                    pair.source.structure.preds(), pair.target.structure.preds(), pair.links()
                )
            for key, target, count, line in counter.counted():
                self._lines[key].append((fold, line))
                self._target_counts[target] += count
        self._writer = RuleWriter(links.weights(), base.bundles)
        self.keys = sorted(self._lines)
        self._overruled = cache(self._find_overruled)

    def _tallies(self, key: str, left_out: frozenset[int]) -> list[Tally]:
        lines = [line for fold, line in self._lines.get(key, ()) if fold not in left_out]
        return tally_core(key, lines, self._extraction) if lines else []

    def _find_overruled(self, left_out: frozenset[int]) -> dict[str, set[str]]:
        """For each noun that the user always translates in one way, the base's other ways."""
        overruled = {}
        for key in self.keys:
            if "\t" in key:
                continue
            heads: Counter[str] = Counter()
            for tally in self._tallies(key, left_out):
                heads[tally.target.partition("\t")[0]] += tally.count
            head, count = heads.most_common(1)[0] if heads else ("", 0)
            if head.startswith("NOUN ") and count >= max(_TERM_COUNT, _TERM_SHARE * heads.total()):
                usual = self.base.lookup(key)[0][:3]
                known = {text.partition(FIELD)[0].partition("\t")[0] for text in usual}
                rare = {each for each in known if heads[each] <= _STRAY_SHARE * heads.total()}
                overruled[key] = {each.split()[-1] for each in rare} - {head.split()[-1]}
        return {key: words for key, words in overruled.items() if words}

    def _without_overruled(self, key: str, texts: list[str], left_out: frozenset[int]) -> list[str]:
        """The choice network and larger rules would bring back the base's word for a term."""
        overruled = self._overruled(left_out)
        if overruled.keys().isdisjoint(key.split()):
            return texts
        words = {word for pred in key.split() for word in overruled.get(pred, ())}
        return [text for text in texts if words.isdisjoint(text.partition(FIELD)[0].split())]

    def mixed(self, key: str, texts: list[str], left_out: frozenset[int]) -> list[str]:
        """A core's rules, from the base's `texts` and all folds but those `left_out`.

        The probabilities are interpolated, with a weight that grows with the user's evidence
        (MAP adaptation; Bacchiani, Roark and Saraclar 2004). A rule's count stays its evidence,
        so its probability is stored through `source_total`.
        """
        texts = self._without_overruled(key, texts, left_out)
        tallies = self._tallies(key, left_out) if key in self._lines else []
        if not tallies:
            return texts
        own = [
            Rule(key, self._writer.text(key, each, self._target_counts[each.target]))
            for each in tallies
        ]
        old = [Rule(key, text) for text in texts]
        evidence = max(rule.source_total for rule in own)
        is_term = key in self._overruled(left_out)
        most = _BASE_EVIDENCE_FOR_TERMS if is_term else _BASE_EVIDENCE
        doubt = min(most, old[0].source_total / _OWN_WEIGHT) if old else 0.0
        # What a few pairs show once is mostly a free translation or a wrong link.
        known = {(rule.target, rule.frame) for rule in old}
        is_new_word = not old and "\t" not in key
        own = [r for r in own if is_new_word or r.count > 1 or (r.target, r.frame) in known]
        if not own:
            return texts
        weight = evidence / (evidence + doubt)
        own_total = evidence + (old[0].own_total if old else 0)

        sides: defaultdict[tuple[str, str], list[tuple[Rule, float, int]]] = defaultdict(list)
        for rule in old:
            sides[rule.target, rule.frame].append((rule, 1 - weight, rule.own_count))
        for rule in own:
            sides[rule.target, rule.frame].append((rule, weight, rule.count))
        scored = [_joined(versions, own_total) for versions in sides.values()]
        scored.sort(key=lambda each: -each[0])
        return [text for _, text in scored[:_MOST_TRANSLATIONS]]

    def write(self, path: Path, left_out: frozenset[int] = frozenset(), level: int = 6) -> None:
        """Write the base's table with the user's rules in it, at zlib's `level` of compression."""
        write_table(path, self._cores(left_out), self._writer.bundles, level)

    def _cores(self, left_out: frozenset[int]) -> Iterator[tuple[str, list[str]]]:
        own: Iterator[tuple[str, list[str]]] = ((key, []) for key in self.keys)
        merged = heapq.merge(self.base.cores(), own, key=itemgetter(0))
        for key, versions in groupby(merged, itemgetter(0)):
            texts = next(versions)[1]
            if rules := self.mixed(key, texts, left_out):
                yield key, rules


def _joined(versions: list[tuple[Rule, float, int]], own_total: int) -> tuple[float, str]:
    """The probability and text of a rule, from its versions with their weights and own counts."""
    rules = [rule for rule, _, _ in versions]
    probability = sum(weight * rule.count / rule.source_total for rule, weight, _ in versions)
    count = sum(rule.count for rule in rules)
    numbers = [
        count,
        max(count, round(count / probability)),
        sum(rule.target_total for rule in rules),
        max(rule.lexical_target for rule in rules),
        max(rule.lexical_source for rule in rules),
        sum(own_count for _, _, own_count in versions),
        own_total,
    ]
    return probability, FIELD.join([*rules[0].description(), *map(str, numbers)])
