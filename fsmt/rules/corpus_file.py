"""The aligned corpus that a model without a rule size limit holds in place of a rule table."""

import json
from collections.abc import Iterable
from dataclasses import asdict
from pathlib import Path

from fsmt.analysis.derive import Analysis
from fsmt.analysis.stored import AnalysisReader, format_analyses
from fsmt.files.limits import MAX_STRUCTURE_CHARACTERS
from fsmt.files.text_files import atomic_text, read_lines
from fsmt.files.versioned import check_header, header, reporting_damage
from fsmt.rules.corpus_rules import CorpusRules
from fsmt.rules.counting import Extraction
from fsmt.rules.pairs import AlignedPair
from fsmt.rules.reconcile import prepare_pair

_FORMAT = "aligned corpus"
_VERSION = 1

LinkedSentences = tuple[Analysis, Analysis, list[tuple[int, int]]]


def write_corpus(
    path: Path, pairs: Iterable[LinkedSentences], extraction: Extraction, repair: bool
) -> None:
    with atomic_text(path) as file:
        settings = {"extraction": asdict(extraction), "repair": repair}
        file.write(json.dumps(header(_FORMAT, _VERSION) | settings) + "\n")
        for source, target, links in pairs:
            file.write(f"{format_analyses([source, target])}\t{json.dumps(links)}\n")


class CorpusReader:
    """Reads a packed corpus. Its `lines` stay unparsed until a search needs one."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._analyses = AnalysisReader()
        self.lines = read_lines(path, limit=MAX_STRUCTURE_CHARACTERS)
        with reporting_damage("corpus", path):
            head = json.loads(next(self.lines))
            check_header(head, _FORMAT, _VERSION, path)
            self.extraction = Extraction(**head["extraction"])
            self._repair = bool(head.get("repair", self.extraction.generalise))

    def parse(self, line: str) -> tuple[Analysis, Analysis, AlignedPair]:
        with reporting_damage("corpus", self._path):
            sentences, _, numbers = line.partition("\t")
            source, target = self._analyses.parse(sentences)
            links = [(one, other) for one, other in json.loads(numbers)]
            return (
                source,
                target,
                prepare_pair(source.structure, target.structure, links, self._repair),
            )


def read_corpus(path: Path) -> CorpusRules:
    reader = CorpusReader(path)
    return CorpusRules([reader.parse(line)[2] for line in reader.lines], reader.extraction)
