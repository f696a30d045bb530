"""The aligned corpus that a model without a rule size limit holds in place of a rule table."""

import json
from collections.abc import Iterable
from dataclasses import asdict
from pathlib import Path

from fsmt.analysis.derive import Analysis
from fsmt.analysis.stored import AnalysisReader, format_analyses
from fsmt.text.files import atomic_text, read_lines
from fsmt.text.limits import MAX_STRUCTURE_CHARACTERS
from fsmt.text.versioned import check_header, header, reporting_damage
from fsmt.transfer.corpus_rules import CorpusRules
from fsmt.transfer.counting import Extraction
from fsmt.transfer.reconcile import prepare_pair

_FORMAT = "aligned corpus"
_VERSION = 1

LinkedSentences = tuple[Analysis, Analysis, list[tuple[int, int]]]


def write_corpus(path: Path, pairs: Iterable[LinkedSentences], extraction: Extraction) -> None:
    with atomic_text(path) as file:
        file.write(
            json.dumps(header(_FORMAT, _VERSION) | {"extraction": asdict(extraction)}) + "\n"
        )
        for source, target, links in pairs:
            file.write(f"{format_analyses([source, target])}\t{json.dumps(links)}\n")


def read_corpus(path: Path) -> CorpusRules:
    reader = AnalysisReader()
    lines = read_lines(path, limit=MAX_STRUCTURE_CHARACTERS)
    pairs = []
    with reporting_damage("corpus", path):
        head = json.loads(next(lines))
        check_header(head, _FORMAT, _VERSION, path)
        extraction = Extraction(**head["extraction"])
        for line in lines:
            sentences, _, numbers = line.partition("\t")
            source, target = reader.parse(sentences)
            links = [(one, other) for one, other in json.loads(numbers)]
            pairs.append(
                prepare_pair(source.structure, target.structure, links, extraction.generalise)
            )
    return CorpusRules(pairs, extraction)
