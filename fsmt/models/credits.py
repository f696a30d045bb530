"""The credit that a trained model owes for the analysers and inflectors that it copies."""

import json
from collections.abc import Iterable
from pathlib import Path

from fsmt.files.text_files import read_document
from fsmt.files.versioned import reporting_damage
from fsmt.models.manifest import TrainingData
from fsmt.morphology.storage import read_credit

_ANALYSER_RECORD = "analyser.json"  # describes the files beside it that are named analyser.*


def credits_of(files: Iterable[Path]) -> list[TrainingData]:
    """The data behind those of a model's files that say what they were trained on."""
    credits = []
    for path in files:
        if path.stem == "analyser" and (record := path.with_name(_ANALYSER_RECORD)).is_file():
            credits += _analyser_credits(record)
        elif path.suffix == ".lexicon" and (credit := read_credit(path)):
            credits.append(TrainingData("The data of the inflector", "see the credit", credit))
    return credits


def _analyser_credits(path: Path) -> list[TrainingData]:
    with reporting_damage("description of the analyser", path):
        record = json.loads(read_document(path))
        purpose = f"for the analyser of {record['language']}"
        return [
            TrainingData(f"{data['name']}, {purpose}", data["licence"], data["credit"])
            for data in record["data"]
        ]
