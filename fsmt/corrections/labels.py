"""Words that have a sense of their own when they stand alone, as "Aus" has on a switch."""

from collections.abc import Iterator

from fsmt.corrections.glossary_file import Term, read_glossary
from fsmt.corrections.names import ORIGIN
from fsmt.corrections.terms import Occurrence, occurrence_at
from fsmt.models.folder import ModelFolder
from fsmt.models.tables import table_file
from fsmt.structures.fstructure import FStructure


class Labels:
    """A pair's `labels.tsv`. Running text cannot teach these senses, since it seldom has them."""

    def __init__(self, model: ModelFolder) -> None:
        path = table_file(model, "labels") if model.manifest.uses("entities") else None
        terms = read_glossary(path, (model.manifest.source, model.manifest.target)) if path else []
        self._targets = {term.source.lower(): term.target for term in terms}

    def find(self, structure: FStructure) -> Iterator[Occurrence]:
        words = structure.words
        if len(words) == 1 and (target := self._targets.get(words[0].lower())):
            yield occurrence_at(structure, Term(words[0], target, "PROPN", ORIGIN), [0])
