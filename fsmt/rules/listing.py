"""A rule table made from a list of rules, such as an edited output of `fsmt extract-rules`.

The list decides which rules there are, and their statistics. It does not show which nodes of a rule
are aligned or what features they were seen with, and it rounds its figures. These come from the
rules that the corpus itself gives, so an unedited list loses nothing.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby

from fsmt.rules.rule import FIELD, Rule, split_key, split_target
from fsmt.rules.table import RuleSource

STATISTICS = ("count", "p_target", "p_source", "lex_target", "lex_source")

_FUNCTION_WORDS = ("DET", "ADP", "PART")


@dataclass(frozen=True, slots=True)
class ListedRule:
    """A rule in the compact text of `Rule`, with its `STATISTICS` as the list gives them."""

    key: str
    target: str
    frame: str
    statistics: tuple[float, ...]


class ListedTable:
    """Joins listed rules with what `extracted` knows of them, and counts the `new` ones."""

    def __init__(self, listed: list[ListedRule], extracted: RuleSource) -> None:
        self._listed = listed
        self._extracted = extracted
        self.new = 0

    def cores(self) -> Iterator[tuple[str, list[str]]]:
        """Each core with the texts of its rules, as `write_table` takes them."""
        by_key = sorted(self._listed, key=lambda rule: rule.key)
        for key, listed in groupby(by_key, lambda rule: rule.key):
            own = self._extracted.lookup(key)[0]
            known: dict[tuple[str, str], list[str]] = {}
            for text in own:
                target, frame, _ = text.split(FIELD, 2)
                known.setdefault((target, frame), []).append(text)
            texts = [self._text(r, known.get((r.target, r.frame), []), own) for r in listed]
            ranks = {text: rank for rank, text in enumerate(own)}
            if all(text in ranks for text in texts):
                yield key, sorted(texts, key=ranks.__getitem__)
            else:
                yield key, sorted(texts, key=lambda text: -Rule(key, text).count)

    def _text(self, listed: ListedRule, same: list[str], of_core: list[str]) -> str:
        for text in same:
            if _printed_statistics(Rule(listed.key, text)) == listed.statistics:
                return text
        self.new += not same
        alignment = same[0].split(FIELD)[2] if same else self._guess_alignment(listed)
        morphology = (same or of_core)[0].split(FIELD)[3] if of_core else ""
        count, p_target, p_source, *lexical = listed.statistics
        counts = [str(round(count / share)) for share in (1, p_target, p_source)]
        weights = [f"{math.log(weight):.1f}" for weight in lexical]
        return FIELD.join([listed.target, listed.frame, alignment, morphology, *counts, *weights])

    def _guess_alignment(self, listed: ListedRule) -> str:
        """Align known translations, then nodes of the same function, then content words."""
        source = split_key(listed.key)
        target = split_target(listed.target, " ".join("-" * (listed.target.count("\t") + 1)))
        heads = [
            {Rule(pred, text).nodes[0].pred for text in self._extracted.lookup(pred)[0][:5]}
            for _, _, pred in source
        ]
        ranked = sorted(
            (node.pred not in heads[one], node.function != function, one, other)
            for one, (_, function, _) in enumerate(source)
            for other, node in enumerate(target)
        )
        partners: dict[int, int] = {}
        for is_unknown, differs, one, other in ranked:
            is_idle = is_unknown and differs and target[other].cat in _FUNCTION_WORDS
            if not is_idle and other not in partners and one not in partners.values():
                partners[other] = one
        return " ".join(str(partners.get(other, "-")) for other in range(len(target)))


def _printed_statistics(rule: Rule) -> tuple[float, ...]:
    return tuple(float(each.partition("=")[2]) for each in rule.statistics().split())
