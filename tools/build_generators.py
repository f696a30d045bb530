"""Rebuilds the generators of `fsmt generate`, from the shipped analysers and inflectors."""

import argparse
import gc
import logging
import shutil
import tempfile
from pathlib import Path

from shipped.credits import TATOEBA

from fsmt.models.folder import write_model
from fsmt.models.languages import Language
from fsmt.models.manifest import MANIFEST_NAME, TrainingData
from fsmt.models.settings import Training
from fsmt.resources import GRAMMARS, LANGUAGE_MODELS
from fsmt.training import target_stages
from fsmt.training.corpus import TextFile
from fsmt.training.stages import Stages
from fsmt.training.target_text import analyse_target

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

TEXTS = {
    "en": ["tatoeba-de-en/train.en.gz"],
    "de": [
        "tatoeba-de-en/train.de.gz",
        "ud/de_gsd-ud-dev.conllu.gz",
        "ud/de_pud-ud-test.conllu.gz",
    ],
    "cs": [
        "tatoeba-en-cs/train.cs.gz",
        "ud/cs_cac-ud-dev.conllu.gz",
        "ud/cs_pud-ud-test.conllu.gz",
    ],
}
CREDITS = {
    "en": [TATOEBA, ENGLISH_TREES],
    "de": [TATOEBA, GERMAN_TREES, MORPHY],
    "cs": [
        TrainingData(
            "Tatoeba English-Czech sentence pairs",
            "CC BY 2.0",
            "Tatoeba contributors (tatoeba.org), via Helsinki-NLP/OPUS-MT-testsets",
        ),
        TrainingData(
            "UD Czech CAC, CLTT, Poetry and PUD",
            "CC BY-SA 4.0 and CC BY-SA 3.0",
            "Universal Dependencies contributors",
        ),
        TrainingData("UniMorph Czech", "CC BY-SA 3.0", "UniMorph, via sigmorphon/2021Task0"),
    ],
}
# A generator that follows no transfer needs less of a language model. Each has a threshold
# for each order.
LM_PRUNING = {"en": (0, 0, 0, 1), "de": (0, 1, 1), "cs": (0, 0, 1)}


def install(source: Path, destination: Path) -> None:
    destination.parent.mkdir(parents=True, exist_ok=True)
    partial = destination.with_name(f".{destination.name}.partial")
    shutil.copyfile(source, partial)
    partial.replace(destination)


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


def plain_text(stages: Stages, path: Path) -> TextFile:
    """Treebanks are parsed anew, so that all text follows the analyser's conventions."""
    if ".conllu" not in path.suffixes:
        return TextFile(path)

    def build(folder: Path) -> None:
        lines = TextFile(path, is_parsed=True).lines()
        (folder / "text").write_text("".join(line + "\n" for line in lines), encoding="utf-8")

    return TextFile(stages.run("treebank text", [path], None, build) / "text")


def build(code: str, data: Path, stages: Stages, jobs: int) -> None:
    language, settings = Language.find(code), Training(lm_order=len(LM_PRUNING[code]))
    texts = [plain_text(stages, data / name) for name in TEXTS[code]]
    text = analyse_target(stages, texts, language, jobs, for_transfer=False)
    files = target_stages.generator(stages, text, settings, pruning=LM_PRUNING[code])
    del files["target_grammar"]  # It stays out of the manifest, so that it can be edited.
    shipped = {role: files.pop(role) for role in ["target_morphology"] if role in files}
    for role, path in files.items():
        shipped[role] = (LANGUAGE_MODELS if role == "surface_lm" else GRAMMARS) / code / path.name
        install(path, shipped[role])
    ship_generator(code, shipped, settings.seed, CREDITS[code])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder that holds tatoeba-de-en/ and ud/")
    parser.add_argument("work", type=Path, help="a folder for the stages; a second run resumes")
    parser.add_argument("--lang", choices=TEXTS, action="append", help="default: all")
    parser.add_argument("--jobs", type=int, default=2)
    options = parser.parse_args()
    logging.basicConfig(level=logging.INFO, format="%(message)s")
    gc.set_threshold(200_000, 20, 100)
    for code in options.lang or TEXTS:
        build(code, options.data, Stages(options.work), options.jobs)


if __name__ == "__main__":
    main()
