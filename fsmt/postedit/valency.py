"""Deepfix's two valency models (Rosa et al. 2013): the formeme of a noun, given its parent."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from fsmt.postedit.formemes import czech_node, english_node
from fsmt.postedit.sentence import Line, Word
from fsmt.postedit.stored import read_record, stored_counts, write_record

MODELS = (1, 2)

_KIND = "valency model"


@dataclass(frozen=True)
class Argument:
    """A noun below a verb or a noun, by the two Czech lemmas and the English formeme."""

    parent: str
    noun: str
    english: str

    def context(self, model: int) -> str:
        return "\t".join((self.parent, self.english, self.noun)[: model + 1])


class Valency:
    """The counts of Deepfix's valency models (section 5.1 of the paper).

    Model 1 is P(formeme | parent, English formeme); model 2 knows the noun's lemma as well.
    """

    def __init__(self, counts: Mapping[str, Mapping[str, int]]) -> None:
        self._counts = counts

    @classmethod
    def count(cls, examples: Iterable[tuple[Argument, str]], least: int = 1) -> Self:
        """From arguments and their Czech formemes, keeping contexts seen `least` times."""
        counts: dict[str, Counter[str]] = defaultdict(Counter)
        for argument, formeme in examples:
            for model in MODELS:
                counts[argument.context(model)][formeme] += 1
        return cls({context: seen for context, seen in counts.items() if seen.total() >= least})

    @classmethod
    def read(cls, path: Path) -> Self:
        return read_record(path, _KIND, lambda record: cls(stored_counts(record["counts"])))

    def write(self, path: Path) -> None:
        write_record(path, _KIND, {"counts": self._counts})

    def __len__(self) -> int:
        return len(self._counts)

    def probabilities(self, model: int, argument: Argument) -> dict[str, float]:
        """Add-one estimates for the formemes seen here. All others count as one more outcome."""
        seen = self._counts.get(argument.context(model), {})
        total = sum(seen.values()) + len(seen) + 1
        return {formeme: (count + 1) / total for formeme, count in sorted(seen.items())}


def argument_of(noun: Word) -> Argument | None:
    """An aligned Czech noun below a verb or a noun of the deep tree."""
    if not noun.is_noun or noun.twin is None:
        return None
    node, english = czech_node(noun), english_node(noun.twin)
    if node.parent is None or not english.formeme.startswith("n:"):
        return None
    if not (node.parent.word.is_verb or node.parent.word.is_noun):
        return None
    return Argument(node.parent.lemma, node.lemma, english.formeme)


def examples(line: Line) -> Iterator[tuple[Argument, str]]:
    """The arguments of an aligned Czech line, with their formemes."""
    for word in line.words:
        if (argument := argument_of(word)) and (formeme := czech_node(word).formeme)[-1].isdigit():
            yield argument, formeme
