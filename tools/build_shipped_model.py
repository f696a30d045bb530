"""Rebuilds the German→English model in grammars/ and lm/, from the shipped analysers.

The analysers have their own recipes, in tools/analysers/.
"""

import argparse
import gc
import logging
import shutil
import tempfile
from pathlib import Path

from fsmt.models.folder import ModelFolder, write_model
from fsmt.models.languages import GRAPH_FILE, Language
from fsmt.models.manifest import MANIFEST_NAME, TrainingData
from fsmt.models.settings import Training
from fsmt.resources import GRAMMARS, LANGUAGE_MODELS
from fsmt.training import target_stages
from fsmt.training.corpus import TextFile
from fsmt.training.models import ParallelText, train
from fsmt.training.stages import Stages
from fsmt.training.target_text import analyse_target
from fsmt.training.tuning import DevSet

TATOEBA = TrainingData(
    "Tatoeba German-English sentence pairs",
    "CC BY 2.0",
    "Tatoeba contributors (tatoeba.org), via ManyThings and Helsinki-NLP/OPUS-MT-testsets",
)
ENGLISH_TREES = TrainingData(
    "UD English EWT, for the English analyser",
    "CC BY-SA 4.0",
    "Universal Dependencies contributors",
)
GERMAN_TREES = TrainingData(
    "UD German GSD and PUD, for the German analyser",
    "CC BY-SA 4.0 and CC BY-SA 3.0",
    "Universal Dependencies contributors",
)
MORPHY = TrainingData(
    "Morphy lexicon, for the German analyser", "CC BY-SA 4.0", "languagetool-org/german-pos-dict"
)

SHARED_FILES = {
    "surface_lm": LANGUAGE_MODELS / "en" / "surface.arpa.gz",
    "deep_lm": LANGUAGE_MODELS / "en" / "deep.arpa.gz",
    "inflections": GRAMMARS / "en" / "inflections.json.gz",
}
ENGLISH_ORDER = GRAMMARS / "en" / "order.net"


def install(source: Path, destination: Path) -> None:
    destination.parent.mkdir(parents=True, exist_ok=True)
    partial = destination.with_name(f".{destination.name}.partial")
    shutil.copyfile(source, partial)
    partial.replace(destination)


def ship(model: ModelFolder, english_order: Path, seed: int) -> None:
    """Grammars and tokeniser rules stay out of the manifests, so that they can be edited."""
    for role, destination in SHARED_FILES.items():
        install(model.file(role), destination)
    install(english_order, ENGLISH_ORDER)
    shared = SHARED_FILES | {"source_analyser": GRAMMARS / "de" / GRAPH_FILE}
    own = {role: model.file(role) for role in ("rules", "choices", "inventory", "order")}
    write_model(
        GRAMMARS / "de-en",
        engine="transfer",
        source="de",
        target="en",
        settings=model.manifest.settings,
        weights=model.manifest.weights,
        files=own | shared,
        training_data=model.manifest.training_data,
        shipped=shared,
    )
    generator = {role: SHARED_FILES[role] for role in ("surface_lm", "inflections")}
    generator["order"] = ENGLISH_ORDER
    ship_generator("en", generator, seed, [TATOEBA, ENGLISH_TREES])


def ship_generator(
    code: str, files: dict[str, Path], seed: int, credits: list[TrainingData]
) -> None:
    """Write the manifest of a language's generator, whose files are already in place."""
    with tempfile.TemporaryDirectory() as scratch:
        write_model(
            Path(scratch),
            engine="generator",
            source=code,
            target=code,
            settings={"seed": seed},
            weights={},
            files=files,
            training_data=credits,
            shipped=files,
        )
        install(Path(scratch, MANIFEST_NAME), GRAMMARS / code / MANIFEST_NAME)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder that holds tatoeba-de-en/")
    parser.add_argument("work", type=Path, help="a folder for the stages; a second run resumes")
    parser.add_argument("--jobs", type=int, default=2)
    options = parser.parse_args()
    logging.basicConfig(level=logging.INFO, format="%(message)s")
    gc.set_threshold(200_000, 20, 100)

    def file(name: str) -> TextFile:
        return TextFile(options.data / "tatoeba-de-en" / name)

    english, settings = Language.find("en"), Training()
    text = ParallelText(Language.find("de"), english, file("train.de.gz"), file("train.en.gz"))
    dev = DevSet(file("dev.de"), [file("dev.en")])
    credits = [TATOEBA, ENGLISH_TREES, GERMAN_TREES, MORPHY]
    model = train(text, dev, options.work / "model", settings, options.jobs, options.work, credits)
    stages = Stages(options.work)
    analysed = analyse_target(stages, [text.target], english, options.jobs, for_transfer=False)
    generator = target_stages.generator(stages, analysed, settings)
    ship(model, generator["order"], settings.seed)


if __name__ == "__main__":
    main()
