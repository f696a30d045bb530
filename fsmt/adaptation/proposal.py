"""`fsmt.propose`: the smallest terms and rules that turn a translation into its correction."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, chain, islice, pairwise
from typing import Any

from rapidfuzz.distance import Indel

from fsmt.adaptation.candidates import Candidate, ProposedTerm, candidates
from fsmt.adaptation.comparison import Comparison
from fsmt.corrections.corrector import Corrections
from fsmt.corrections.entries import category_named, read_entry
from fsmt.corrections.glossary_file import Term
from fsmt.corrections.rule_file import WrittenRule, parse_rule
from fsmt.engines.transfer import TransferEngine
from fsmt.errors import FsmtError
from fsmt.files.versioned import header
from fsmt.models.languages import Language
from fsmt.structures.tree import Tree
from fsmt.text.markup import lift_markup
from fsmt.text.normalise import normalise
from fsmt.translation.translated_line import TranslatedLine
from fsmt.translation.translator import Translator

MAX_WORDS = 100

_MOST_CHANGES = 8
_ORIGIN = "the proposal"
_TOKEN = re.compile(r"\w+|\S")
# Tense, articles and word order are the model's, so they say little for or against a candidate.
_ORDER_WEIGHT = 0.2


@dataclass(frozen=True)
class Proposal:
    """Terms and rules that were learned from a correction, and the translation that they give."""

    sentence: str
    corrected: str
    before: str
    after: str
    terms: tuple[ProposedTerm, ...] = ()
    rules: tuple[str, ...] = ()

    @property
    def is_exact(self) -> bool:
        """Whether the translation is now the corrected one."""
        return normalise(self.after) == normalise(self.corrected)

    @property
    def glossary_text(self) -> str:
        """The terms as a file for `--glossary`; empty if there are none."""
        text = io.StringIO()
        rows = [ProposedTerm._fields, *self.terms] if self.terms else []
        csv.writer(text, lineterminator="\n").writerows(rows)
        return text.getvalue()

    @property
    def rules_text(self) -> str:
        """The rules as a file for `--rules`."""
        return "".join(rule + "\n" for rule in self.rules)

    def applied_to(self, translator: Translator) -> Translator:
        """A second translator that follows the proposal. It shares the first one's model."""
        return _following(translator, [*self.terms, *self.rules])

    def as_dict(self) -> dict[str, Any]:
        return header("proposal", 1) | {
            "sentence": self.sentence,
            "corrected": self.corrected,
            "before": self.before,
            "after": self.after,
            "is_exact": self.is_exact,
            "terms": [term._asdict() for term in self.terms],
            "rules": list(self.rules),
        }


def propose(translator: Translator, sentence: str, corrected: str) -> Proposal:
    """The smallest terms and rules with which `sentence` comes nearest to `corrected`.

    Each change is explained by the first of its candidates that brings the translation nearest.
    Candidates are really tried, on copies: the translator is not changed.

        proposal = fsmt.propose(translator, "Der Hund schläft.", "The hound is sleeping.")
        proposal.applied_to(translator).translate("Ich mag Hunde.")
    """
    translator.require_trace("learn from a correction")
    sentence, corrected = _one_line(sentence, "sentence"), _one_line(corrected, "correction")
    source = translator.analyse(sentence)
    line = translator.translate_line(source, 1)[0]
    chosen: list[Candidate] = []
    best = line.text
    for alternatives in islice(_alternatives(translator, line, corrected), _MOST_CHANGES):
        winner = []
        for candidate in alternatives:
            if not _distance(best, corrected):
                break
            try:
                trial = _following(translator, [*chosen, candidate])
            except FsmtError:  # The parser gave the correction a label that the model lacks.
                continue
            text = trial.translate_line(source, 1)[0].text
            if _distance(text, corrected) < _distance(best, corrected):
                winner, best = [candidate], text
        chosen += winner
    terms = tuple(each for each in chosen if isinstance(each, ProposedTerm))
    rules = tuple(each for each in chosen if isinstance(each, str))
    return Proposal(sentence, corrected, line.text, best, terms, rules)


def _one_line(text: str, name: str) -> str:
    words = text.split()
    if not 0 < len(words) <= MAX_WORDS:
        raise FsmtError(f"the {name} has {len(words)} words; give from 1 to {MAX_WORDS}")
    return " ".join(words)


def _alternatives(
    translator: Translator, line: TranslatedLine, corrected: str
) -> Iterator[list[Candidate]]:
    assert isinstance(translator.engine, TransferEngine)
    corrector = translator.engine.corrector
    target = corrector.target
    renderings = [part.rendering for part in line.parts if part.rendering]
    olds = [_as_one(target.analyse(each.text), target) for each in renderings]
    segments = lift_markup(normalise(corrected)).segments()
    news = [tree for segment in segments for tree in target.analyse(segment)]
    if len(news) != len(olds):
        news = [_parse(words, target) for words in _cut_alike(olds, news)]
    for rendering, old, new in zip(renderings, olds, news, strict=True):
        if old.tokens and new.tokens:
            known = corrector.lexicon.translations
            comparison = Comparison(rendering, old, new, target.grammar, known)
            yield from candidates(comparison, (translator.source, target))


def _words(trees: list[Tree]) -> list[str]:
    return [token.form for tree in trees for token in tree.tokens]


def _parse(words: list[str], language: Language) -> Tree:
    return language.analyser.analyse_words(words) if words else Tree([])


def _as_one(trees: list[Tree], language: Language) -> Tree:
    return trees[0] if len(trees) == 1 else _parse(_words(trees), language)


def _cut_alike(olds: list[Tree], news: list[Tree]) -> list[list[str]]:
    """The words of a correction that joins or splits sentences, cut where the old ones ended."""
    words = _words(news)
    edits = Indel.opcodes(_words(olds), words)
    cuts = [0]
    for end in accumulate(len(tree.tokens) for tree in olds[:-1]):
        edit = next((each for each in edits if each.src_end > end), edits[-1])
        cut = min(edit.dest_start + end - edit.src_start, edit.dest_end)
        marks = [
            at for at, word in enumerate(words, 1) if word[0] in ".,;:!?" and abs(at - cut) < 4
        ]
        cuts.append(min((abs(at - cut), at) for at in marks or [cut])[1])
    return [words[start:stop] for start, stop in pairwise([*cuts, len(words)])][: len(olds)]


def _following(translator: Translator, proposed: Sequence[Candidate]) -> Translator:
    """The proposal is read as its files would be, and outranks the translator's own corrections."""
    pair = translator.model.manifest.source, translator.model.manifest.target
    terms, rules = [], []
    for number, each in enumerate(proposed, 1):
        if isinstance(each, str):
            rules.append(WrittenRule(*parse_rule(each), _ORIGIN, number))
        else:
            entry = read_entry(each.source, each.target, category_named(each.pos), pair)
            terms.append(Term(entry.sources[0], entry.targets[0], entry.cat, _ORIGIN))
    own = translator.corrections
    replaced = {term.source for term in terms}, {rule.source for rule in rules}
    terms += [term for term in own.terms if term.source not in replaced[0]]
    rules += [rule for rule in own.rules if rule.forbids or rule.source not in replaced[1]]
    return translator.with_corrections(Corrections(terms, rules))


def _distance(text: str, corrected: str) -> float:
    """The words that are in only one of the two, and a little for those out of order."""
    one, other = (_TOKEN.findall(normalise(each)) for each in (text, corrected))
    counts = Counter(one), Counter(other)
    differing = sum(chain((counts[0] - counts[1]).values(), (counts[1] - counts[0]).values()))
    return differing + _ORDER_WEIGHT * Indel.distance(one, other)
