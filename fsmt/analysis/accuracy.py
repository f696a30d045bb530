"""Tagging and parsing accuracy, as in the CoNLL 2018 shared task (Zeman et al. 2018).

UDPipe's own evaluator can judge only UDPipe's tokeniser, and counts relation subtypes.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher

from fsmt.analysis.analyser import Analyser
from fsmt.errors import FsmtError
from fsmt.structures.conllu import written_text, written_tokens
from fsmt.structures.tree import Token, Tree
from fsmt.text.normalise import normalise

_UNIVERSAL_FEATURES = frozenset(
    "PronType NumType Poss Reflex Foreign Abbr Gender Animacy Number Case Definite Degree "  # noqa: SIM905
    "VerbForm Mood Tense Aspect Voice Evident Polarity Person Polite".split()
)
_ROOT, _UNMATCHED = -1, -2


@dataclass(frozen=True)
class Accuracy:
    """F1 scores in percent. A word that is split wrongly is wrong in all of them."""

    words: float
    upos: float
    features: float
    lemmas: float
    uas: float
    las: float

    def __str__(self) -> str:
        return (
            f"words {self.words:.1f}  UPOS {self.upos:.1f}  features {self.features:.1f}  "
            f"lemmas {self.lemmas:.1f}  UAS {self.uas:.1f}  LAS {self.las:.1f}"
        )


def measure_analyser(analyser: Analyser, gold: Sequence[Tree], raw_text: bool = True) -> Accuracy:
    """Analyse a treebank's running text, or else its gold words, and score the result."""
    if raw_text:
        return score_trees(gold, analyser.analyse(" ".join(map(written_text, gold))))
    forms = ([token.form for token in tree.tokens] for tree in gold)
    return _score(gold, [analyser.analyse_words(words) for words in forms], None)


def score_trees(gold: Sequence[Tree], system: Sequence[Tree]) -> Accuracy:
    """Compare two analyses of one text, which may split words and sentences differently."""
    gold_text, gold_spans = _spans(gold)
    system_text, system_spans = _spans(system)
    if len(gold_text) != len(system_text):
        raise FsmtError("the two analyses are of different texts; parse the gold file's own text")
    gold_of: dict[int, int] = {}
    for span, system_words in system_spans.items():
        gold_of.update(_match_words(system_words, gold_spans.get(span, {})))
    return _score(gold, system, gold_of)


def _spans(trees: Sequence[Tree]) -> tuple[str, dict[tuple[int, int], dict[int, str]]]:
    """The text without spaces, and for each written token's span its words, by number."""
    pieces: list[str] = []
    spans: dict[tuple[int, int], dict[int, str]] = {}
    position = offset = 0
    for tree in trees:
        for first, last, form in written_tokens(tree):
            words = {offset + i: tree.tokens[i].form.lower() for i in range(first, last + 1)}
            # "don't" is "do" and "n't" whether or not a range line holds them together.
            is_cut = "".join(words.values()) == form.lower()
            parts = [({n: w}, w) for n, w in words.items()] if is_cut else [(words, form)]
            for part_words, part in parts:
                pieces.append(normalise(part.lower()).replace(" ", ""))
                spans[position, position + len(pieces[-1])] = part_words
                position += len(pieces[-1])
        offset += len(tree.tokens)
    return "".join(pieces), spans


def _match_words(system: dict[int, str], gold: dict[int, str]) -> Iterator[tuple[int, int]]:
    system_numbers, gold_numbers = list(system), list(gold)
    if len(system) == len(gold) == 1:
        yield system_numbers[0], gold_numbers[0]
        return
    matcher = SequenceMatcher(None, list(system.values()), list(gold.values()), autojunk=False)
    for i, j, size in matcher.get_matching_blocks():
        yield from zip(system_numbers[i : i + size], gold_numbers[j : j + size], strict=True)


def _score(
    gold: Sequence[Tree], system: Sequence[Tree], gold_of: dict[int, int] | None
) -> Accuracy:
    gold_words, system_words = _words(gold), _words(system)
    if not gold_words:
        raise FsmtError("no sentences to score; give a CoNLL-U treebank")
    if gold_of is None:
        gold_of = {number: number for number in range(len(gold_words))}
    correct = [0] * 6
    for system_number, gold_number in gold_of.items():
        (ours, our_head), (right, right_head) = system_words[system_number], gold_words[gold_number]
        attached = right_head == (_ROOT if our_head == _ROOT else gold_of.get(our_head, _UNMATCHED))
        verdicts = (
            True,
            ours.upos == right.upos,
            _universal_features(ours) == _universal_features(right),
            right.lemma in ("_", ours.lemma),
            attached,
            attached and ours.deprel.partition(":")[0] == right.deprel.partition(":")[0],
        )
        correct = [count + verdict for count, verdict in zip(correct, verdicts, strict=True)]
    return Accuracy(*(200 * count / (len(gold_words) + len(system_words)) for count in correct))


def _words(trees: Sequence[Tree]) -> list[tuple[Token, int]]:
    """Every word with its head's number in the whole text."""
    words: list[tuple[Token, int]] = []
    for tree in trees:
        offset = len(words)
        words += [(t, _ROOT if t.head < 0 else offset + t.head) for t in tree.tokens]
    return words


def _universal_features(token: Token) -> dict[str, str]:
    return {name: value for name, value in token.feats.items() if name in _UNIVERSAL_FEATURES}
