"""Corpus BLEU and chrF, as sacreBLEU computes them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Final

from sacrebleu.metrics.base import Metric
from sacrebleu.metrics.bleu import BLEU
from sacrebleu.metrics.chrf import CHRF

from fsmt.errors import FsmtError

# sacreBLEU's other tokenisers need downloads or further packages.
TOKENIZERS: Final = ("13a", "none", "intl", "char", "zh")


@dataclass(frozen=True)
class Score:
    """A score from 0 to 100, with the signature that says how to reproduce it."""

    name: str
    value: float
    signature: str

    def __str__(self) -> str:
        return f"{self.name} {self.value:.2f} {self.signature}"


def corpus_bleu(
    hypotheses: Sequence[str], references: Sequence[Sequence[str]], tokenize: str = "13a"
) -> Score:
    """Cased BLEU. `references` holds one list of lines for each reference file."""
    return _score("BLEU", bleu_metric(tokenize), hypotheses, references)


def corpus_chrf(hypotheses: Sequence[str], references: Sequence[Sequence[str]]) -> Score:
    """chrF2. `references` holds one list of lines for each reference file."""
    return _score("chrF", CHRF(), hypotheses, references)


def bleu_metric(tokenize: str) -> BLEU:
    """sacreBLEU's default BLEU with the given tokeniser."""
    if tokenize not in TOKENIZERS:
        raise FsmtError(f"unknown tokeniser {tokenize!r}; choose one of {', '.join(TOKENIZERS)}")
    return BLEU(tokenize=tokenize, force=tokenize == "none")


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


def _score(
    name: str, metric: Metric, hypotheses: Sequence[str], references: Sequence[Sequence[str]]
) -> Score:
    check_references(references, len(hypotheses))
    value = metric.corpus_score(hypotheses, references).score
    return Score(name, value, str(metric.get_signature()))
