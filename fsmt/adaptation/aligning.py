"""Aligning the nodes of a few pairs, with what the base model knows as a prior."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from fsmt.alignment.nodes import View, align_nodes, deep_view
from fsmt.analysis.derive import Analysis
from fsmt.corrections.unknown import UnknownWords
from fsmt.rules.matching import Matcher
from fsmt.rules.pairs import AlignedPair
from fsmt.rules.reconcile import prepare_pair
from fsmt.rules.rule import UNALIGNED

# A word's certain translation counts as this many sentences.
_PRIOR_PAIRS = 4
_LEAST_SHARE = 0.005
# A longer pair with fewer of its nodes linked is no translation, or too free to learn from.
_LEAST_LINKED_SHARE = 0.3
_SHORT_PAIR = 5


class SentencePair(NamedTuple):
    """The analyses of a sentence and its translation, and the number of their line."""

    line: int
    source: Analysis
    target: Analysis


class Example(NamedTuple):
    """A pair whose nodes are linked, the analysis of its target, and the number of their line."""

    line: int
    pair: AlignedPair
    target: Analysis


def split_rare_compounds(
    pairs: Sequence[SentencePair], unknown: UnknownWords, kept: set[str]
) -> None:
    """Rewrite a word that neither the base knows nor the pairs repeat, as translation would."""
    counts = Counter(pred for each in pairs for pred in each.source.structure.preds())
    kept = kept | {pred for pred, count in counts.items() if count > 1}
    for each in pairs:
        each.source.structure = unknown.resolve(each.source.structure, kept)


def align(
    pairs: Sequence[SentencePair], base: Matcher, repair: bool, seed: int, jobs: int
) -> list[Example]:
    """Eflomal sees the pairs, and after them the base's translations of their words as tiny pairs.

    So known words link at once, and leave the new words of a sentence to each other.
    """
    sources = [deep_view(each.source.structure, in_word_order=True) for each in pairs]
    targets = [deep_view(each.target.structure, in_word_order=True) for each in pairs]
    for word, translation in _known_translations(pairs, base):
        sources.append(_view([word]))
        targets.append(_view(translation))
    examples = []
    for each, links in zip(
        pairs, align_nodes(sources, targets, "ds-int", seed, jobs), strict=False
    ):
        source, target = each.source.structure, each.target.structure
        size = max(len(source.nodes), len(target.nodes))
        if size <= _SHORT_PAIR or len(links) >= _LEAST_LINKED_SHARE * size:
            examples.append(
                Example(each.line, prepare_pair(source, target, links, repair), each.target)
            )
    return examples


def _view(words: list[str]) -> View:
    return [word.lower() for word in words], list(range(len(words)))


def _known_translations(
    pairs: Sequence[SentencePair], base: Matcher
) -> list[tuple[str, list[str]]]:
    """Each word's one-node rules whose words stand opposite it, the likelier the more often."""
    opposite: defaultdict[str, set[str]] = defaultdict(set)
    for each in pairs:
        translation = {pred.lower() for pred in each.target.structure.preds()}
        for pred in each.source.structure.preds():
            opposite[pred] |= translation
    found = []
    for pred, words in opposite.items():
        shares: defaultdict[tuple[str, ...], float] = defaultdict(float)
        shares[pred.lower(),] = 0.5  # Names and loan words are spelt alike.
        for rule in base.core(pred).rules:
            linked = [node.pred.lower() for node in rule.nodes[::-1] if node.source != UNALIGNED]
            shares[tuple(linked)] += rule.count / rule.source_total
        for phrase, share in shares.items():
            if phrase and words.issuperset(phrase) and share >= _LEAST_SHARE:
                found += [(pred, list(phrase))] * round(0.5 + _PRIOR_PAIRS * min(share, 1) ** 0.5)
    return found
