"""Rebuilds the shipped German→English and English→German models from the data folder.

A second run with the same work folder resumes. The models use the shipped analysers, which have
their own recipes in tools/analysers/.
"""

import argparse
import logging
from itertools import islice
from pathlib import Path

from shipped import credits, texts

from fsmt.files.text_files import read_lines
from fsmt.models.folder import ModelFolder, write_model
from fsmt.models.languages import Language
from fsmt.models.settings import Training
from fsmt.models.tables import installed_tables
from fsmt.parallel import collect_garbage_rarely
from fsmt.resources import GRAMMARS
from fsmt.training.corpus import TextFile
from fsmt.training.models import ParallelText, train
from fsmt.training.sections import WeightedCorpus
from fsmt.training.stages import Stages
from fsmt.training.tuning import DevSet

PAIRS = ("de-en", "en-de")
# Large files that the package holds anyway, so that a shipped model needs no copy of its own.
SHARED_ROLES = ("source_analyser", "target_morphology", "spellings")
# Everyday sentences join the real text in tuning, so that the weights suit both.
EVERYDAY_DEV_LINES = 1_000
LM_SIZES = {"en": 3_000_000, "de": 2_000_000}


def prepare_texts(stages: Stages, data: Path, model_translated: list[Path]) -> Path:
    """The folder of all the text that both directions learn from."""

    def build(folder: Path) -> None:
        rows = (line.partition("\t") for path in model_translated for line in read_lines(path))
        texts.write_groups(data, [(german, english) for german, _, english in rows], folder)
        texts.write_word_list(data, folder / "words.tsv")
        texts.write_monolingual(data, folder)

    return stages.run("texts", [Path(texts.__file__), *model_translated], None, build)


def dev_set(stages: Stages, data: Path, source: str, target: str) -> DevSet:
    names = [f"dev.{source}", f"dev.A.{target}", f"dev.B.{target}"]
    real = [data / f"wmt22-{source}-{target}" / name for name in names]

    def build(folder: Path) -> None:
        for path in real:
            everyday = read_lines(data / "tatoeba-de-en" / f"dev{path.suffix}")
            lines = [*read_lines(path), *islice(everyday, EVERYDAY_DEV_LINES)]
            texts.write_lines(folder / path.name, lines)

    folder = stages.run("dev set", real, EVERYDAY_DEV_LINES, build)
    text, *references = (TextFile(folder / name) for name in names)
    return DevSet(text, references)


def parallel_text(folder: Path, source: str, target: str) -> ParallelText:
    main, *added = (
        WeightedCorpus(
            TextFile(folder / f"{group.name}.{source}"),
            TextFile(folder / f"{group.name}.{target}"),
            group.weight,
        )
        for group in texts.GROUPS
    )
    return ParallelText(
        Language.find(source),
        Language.find(target),
        main.source,
        main.target,
        word_list=TextFile(folder / "words.tsv"),
        added=added,
        lm_text=[TextFile(folder / f"{name}.{target}") for name in texts.MONOLINGUAL[target]],
    )


def settings(target: str) -> Training:
    return Training(
        split_compounds=True,
        lm_size=LM_SIZES[target],
        tuner="mira",
        tuning_iterations=4,
        usual_formality="formal" if target == "de" else None,
    )


def ship(model: ModelFolder, out: Path) -> None:
    """Copy a trained model into the package."""
    manifest = model.manifest
    files = {role: model.file(role) for role in manifest.files}
    shared = {
        "source_analyser": Language.find(manifest.source).analyser_file,
        "target_morphology": Language.find(manifest.target).morphology_file,
        "spellings": installed_tables(manifest.source, manifest.target).get("spellings"),
    }
    files |= {role: path for role, path in shared.items() if path and role in files}
    write_model(
        out,
        engine=manifest.engine,
        source=manifest.source,
        target=manifest.target,
        settings=manifest.settings,
        weights=manifest.weights,
        files=files,
        training_data=manifest.training_data,
        shipped=SHARED_ROLES,
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the data folder")
    parser.add_argument("work", type=Path, help="a folder for the stages")
    parser.add_argument("--pair", choices=PAIRS, action="append", help="default: both")
    parser.add_argument(
        "--model-translated",
        type=Path,
        metavar="DIR",
        help="more pairs, from tools/shipped/backtranslate.py",
    )
    parser.add_argument("--jobs", type=int, default=2)
    options = parser.parse_args()
    logging.basicConfig(level=logging.INFO, format="%(asctime)s %(message)s", datefmt="%H:%M:%S")
    collect_garbage_rarely()
    stages = Stages(options.work)
    extra = sorted(options.model_translated.glob("*.tsv")) if options.model_translated else []
    folder = prepare_texts(stages, options.data, extra)
    for pair in options.pair or PAIRS:
        source, target = pair.split("-")
        model = train(
            parallel_text(folder, source, target),
            dev_set(stages, options.data, source, target),
            options.work / pair,
            settings(target),
            options.jobs,
            options.work,
            credits.PARALLEL_TEXT + credits.MONOLINGUAL_TEXT[target],
        )
        ship(model, GRAMMARS / pair)


if __name__ == "__main__":
    main()
