"""BLEU, chrF, NIST, PER and RIBES: statistics of each segment, and their corpus score.

`references` always holds one list of lines for each reference file.
"""

import unicodedata
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Final

from sacrebleu.metrics.base import Metric
from sacrebleu.metrics.bleu import BLEU
from sacrebleu.metrics.chrf import CHRF

from fsmt.errors import FsmtError, UsageError
from fsmt.evaluation.nist import MAX_ORDER, nist_from_statistics, nist_statistics

# sacreBLEU's other tokenisers need downloads or further packages.
TOKENIZERS: Final = ("13a", "none", "intl", "char", "zh")

Lines = Sequence[str]


@dataclass(frozen=True)
class Score:
    """A score, with the signature that says how to reproduce it."""

    name: str
    value: float
    signature: str

    def __str__(self) -> str:
        return f"{self.name} {self.value:.2f} {self.signature}"


@dataclass(frozen=True)
class Measurement:
    """A metric's row of statistics for each segment. `value_of` scores a sum of rows."""

    name: str
    signature: str
    rows: Sequence[Sequence[float]]
    value_of: Callable[[Sequence[float]], float]

    def score(self) -> Score:
        totals = [sum(column) for column in zip(*self.rows, strict=True)]
        return Score(self.name, self.value_of(totals), self.signature)


def corpus_bleu(
    hypotheses: Lines, references: Sequence[Lines], tokenize: str = "13a", lowercase: bool = False
) -> Score:
    return measure_bleu(hypotheses, references, tokenize, lowercase).score()


def corpus_chrf(hypotheses: Lines, references: Sequence[Lines], lowercase: bool = False) -> Score:
    return measure_chrf(hypotheses, references, lowercase).score()


def corpus_nist(
    hypotheses: Lines, references: Sequence[Lines], tokenize: str = "13a", lowercase: bool = False
) -> Score:
    return measure_nist(hypotheses, references, tokenize, lowercase).score()


def corpus_per(
    hypotheses: Lines, references: Sequence[Lines], tokenize: str = "13a", lowercase: bool = False
) -> Score:
    return measure_per(hypotheses, references, tokenize, lowercase).score()


def measure_bleu(
    hypotheses: Lines, references: Sequence[Lines], tokenize: str, lowercase: bool
) -> Measurement:
    return _by_sacrebleu("BLEU", bleu_metric(tokenize, lowercase), hypotheses, references)


def measure_chrf(hypotheses: Lines, references: Sequence[Lines], lowercase: bool) -> Measurement:
    return _by_sacrebleu("chrF", CHRF(lowercase=lowercase), hypotheses, references)


def measure_nist(
    hypotheses: Lines, references: Sequence[Lines], tokenize: str, lowercase: bool
) -> Measurement:
    rows = nist_statistics(*_tokenised(hypotheses, references, tokenize, lowercase))
    signature = f"{_signature(references, tokenize, lowercase)}|n:{MAX_ORDER}|as:nltk"
    return Measurement("NIST", signature, rows, nist_from_statistics)


def measure_per(
    hypotheses: Lines, references: Sequence[Lines], tokenize: str, lowercase: bool
) -> Measurement:
    """Position-independent error rate in percent, against the reference with fewest errors."""
    tokenised = zip(*_tokenised(hypotheses, references, tokenize, lowercase), strict=True)
    rows = [
        min((_word_errors(tokens, reference), len(reference)) for reference in alternatives)
        for tokens, alternatives in tokenised
    ]
    signature = _signature(references, tokenize, lowercase)
    return Measurement("PER", signature, rows, lambda row: 100 * row[0] / max(row[1], 1))


def measure_ribes(
    hypotheses: Lines, references: Sequence[Lines], tokenize: str, lowercase: bool
) -> Measurement:
    """RIBES in percent: the rank correlation of word order, against each line's best reference.

    Lines where the translation and every reference are empty are not counted.
    """
    import nltk  # Its import takes over a second.
    from nltk.translate.ribes_score import sentence_ribes

    tokenised = zip(*_tokenised(hypotheses, references, tokenize, lowercase), strict=True)
    rows = [
        (sentence_ribes(alternatives, tokens), 1) if tokens else (0, any(alternatives))
        for tokens, alternatives in tokenised
    ]
    signature = f"{_signature(references, tokenize, lowercase)}|nltk:{nltk.__version__}"
    return Measurement("RIBES", signature, rows, lambda row: 100 * row[0] / max(row[1], 1))


def bleu_metric(tokenize: str, lowercase: bool = False) -> BLEU:
    """sacreBLEU's default BLEU with the given tokeniser."""
    if tokenize not in TOKENIZERS:
        raise UsageError(f"unknown tokeniser {tokenize!r}; choose one of {', '.join(TOKENIZERS)}")
    return BLEU(lowercase=lowercase, tokenize=tokenize, force=tokenize == "none")


def check_references(references: Sequence[Sequence[str]], lines: int) -> None:
    """Refuse references that do not pair up with this many translations."""
    if not references:
        raise FsmtError("no reference; give at least one reference translation")
    for number, reference in enumerate(references, 1):
        if len(reference) != lines:
            raise FsmtError(
                f"reference {number} has {len(reference)} lines where {lines} are needed; "
                "give files with one line for each sentence"
            )
    if not lines:
        raise FsmtError("nothing to score; give files that are not empty")


def composed(lines: Lines) -> list[str]:
    """The lines with each accent joined to its letter, so that it counts alike however saved."""
    return [unicodedata.normalize("NFC", line) for line in lines]


def _by_sacrebleu(
    name: str, metric: Metric, hypotheses: Lines, references: Sequence[Lines]
) -> Measurement:
    check_references(references, len(hypotheses))
    # The two halves of `corpus_score`, which sacreBLEU's own significance tests call too.
    rows = metric._extract_corpus_statistics(composed(hypotheses), list(map(composed, references)))

    def value_of(row: Sequence[float]) -> float:
        return float(metric._compute_score_from_stats(list(row)).score)

    return Measurement(name, str(metric.get_signature()), rows, value_of)


def _tokenised(
    hypotheses: Lines, references: Sequence[Lines], tokenize: str, lowercase: bool
) -> tuple[list[list[str]], list[list[list[str]]]]:
    """The tokens of each hypothesis, and of each line's references, as BLEU sees them."""
    check_references(references, len(hypotheses))
    tokenizer = bleu_metric(tokenize).tokenizer

    def split(lines: Lines) -> list[list[str]]:
        cased = (line.lower() if lowercase else line for line in composed(lines))
        return [tokenizer(line.rstrip()).split() for line in cased]

    return split(hypotheses), [split(lines) for lines in zip(*references, strict=True)]


def _signature(references: Sequence[Lines], tokenize: str, lowercase: bool) -> str:
    return f"nrefs:{len(references)}|case:{'lc' if lowercase else 'mixed'}|tok:{tokenize}"


def _word_errors(hypothesis: list[str], reference: list[str]) -> int:
    matches = (Counter(hypothesis) & Counter(reference)).total()
    return max(len(hypothesis), len(reference)) - matches
