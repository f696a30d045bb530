"""The steps that the German and English recipes share: fitting the network, and storing it."""

import argparse
import gc
import json
import subprocess
import sys
import tomllib
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from fsmt.analysis.analyser import RULES_FILE
from fsmt.analysis.graph.parser import NetworkTrees
from fsmt.analysis.graph.storage import StoredAnalyser, write_analyser
from fsmt.analysis.neural.features import EVERY_WORD, ROOT
from fsmt.analysis.neural.homographs import Homograph
from fsmt.analysis.neural.lemmas import Ending
from fsmt.analysis.neural.lexicon import FormLexicon, Tag
from fsmt.analysis.neural.model import NetworkModel
from fsmt.files.text_files import atomic_binary, atomic_text
from fsmt.models.languages import NETWORK_FILE
from fsmt.resources import GRAMMARS
from network.examples import Examples
from network.labelling import QUOTAS


class Pythons(NamedTuple):
    """The interpreters that have spaCy with its pipelines, and PyTorch. They may be the same."""

    teacher: Path
    torch: Path


class Recipe(NamedTuple):
    """What a language's analyser needs besides its examples.

    `second_kind_share` says whose conventions it follows: 0 for those of the first kind of
    examples, 1 for those of the second. `sources` are keys of credits.toml, or texts.
    """

    language: str
    script: str
    endings: Sequence[Ending]
    decoder: str
    second_kind_share: float
    sources: Sequence[str]
    homographs: Sequence[Homograph] = ()
    is_fine_tuned: bool = False

    @property
    def weights_file(self) -> str:
        return "fine-tuned.npz" if self.is_fine_tuned else "weights.npz"


def write_examples(examples: Examples, folder: Path) -> None:
    """Write what the network is fitted to, and the names that its numbers stand for."""
    (folder / "lexicon.forms").write_bytes(examples.lexicon.forms)
    (folder / "lexicon.classes").write_bytes(examples.lexicon.classes)
    with atomic_text(folder / "names.json") as text:
        names = {"tags": examples.tags, "labels": examples.labels, "features": examples.features}
        json.dump(names, text)
    with atomic_binary(folder / "examples.npz") as file:
        np.savez(file, **examples.arrays)


def train_analyser(
    recipe: Recipe, folder: Path, pythons: Pythons, examples: Callable[[], Examples]
) -> Path:
    """Take the steps whose files are not yet in the folder, and return the analyser's file."""
    folder.mkdir(parents=True, exist_ok=True)
    if not (folder / "examples.npz").exists():
        write_examples(examples(), folder)
    fit = [pythons.torch, Path(__file__).with_name("fit.py"), folder / "examples.npz"]
    first, final = folder / "weights.npz", folder / recipe.weights_file
    if not first.exists():
        subprocess.run([*fit, first], check=True)
    if not final.exists():
        options = [f"--fine-tune={first}", f"--share={recipe.second_kind_share}"]
        subprocess.run([*fit, final, *options], check=True)
    model = stored_model(folder, recipe)
    rules = (GRAMMARS / recipe.language / RULES_FILE).read_bytes()
    with atomic_binary(folder / NETWORK_FILE) as file:
        write_analyser(StoredAnalyser(NetworkTrees(), model, rules), file)
    with atomic_text(folder / "analyser.json") as text:
        text.write(json.dumps(description(recipe), indent=2, ensure_ascii=False) + "\n")
    return folder / NETWORK_FILE


def stored_model(folder: Path, recipe: Recipe) -> NetworkModel:
    """The fitted network, with one byte for each number of its embeddings."""
    names = json.loads((folder / "names.json").read_text("utf-8"))
    arrays = np.load(folder / recipe.weights_file)
    weights = {name: np.ascontiguousarray(values) for name, values in arrays.items()}
    embeddings, second_kind = weights.pop("embeddings"), weights.pop("second_kind")
    for name in (EVERY_WORD, ROOT):
        embeddings[names["features"].index(name)] += recipe.second_kind_share * second_kind
    scales = np.maximum(np.abs(embeddings).max(axis=1), 1e-6) / 127
    return NetworkModel(
        tags=[Tag(*tag) for tag in names["tags"]],
        labels=names["labels"],
        features=names["features"],
        lexicon=FormLexicon(
            *((folder / f"lexicon.{n}").read_bytes() for n in ("forms", "classes"))
        ),
        endings=recipe.endings,
        decoder=recipe.decoder,
        embeddings=np.rint(embeddings / scales[:, None]).astype(np.int8),
        scales=scales,
        weights=weights,
        homographs=recipe.homographs,
    )


def description(recipe: Recipe) -> dict[str, object]:
    """The content of analyser.json."""
    credits = tomllib.loads(Path(__file__).with_name("credits.toml").read_text("utf-8"))
    data = []
    for source in recipe.sources:
        name, credit, licence = credits[Path(source).name.partition(".")[0]]
        name += ", with model-labelled trees" * (source in QUOTAS[recipe.language])
        data.append({"name": name, "credit": credit, "licence": licence})
    return {
        "version": 2,
        "language": recipe.language,
        "file": NETWORK_FILE,
        "format": "fsmt's tagging and parsing network",
        "recipe": f"tools/analysers/{recipe.script}",
        "licence": "CC BY-SA 4.0",
        "data": data,
        "other_files": credits["other_files"][recipe.language],
    }


def run_recipe(build: Callable[[Path, Path, Pythons], Path], description: str | None) -> None:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("data", type=Path, help="the data folder")
    parser.add_argument("work", type=Path, help="a folder for the model and intermediate files")
    parser.add_argument(
        "--teacher", type=Path, default=Path(sys.executable), metavar="PYTHON",
        help="a Python with spaCy and the language's md pipeline (default: this one)",
    )  # fmt: skip
    parser.add_argument(
        "--torch", type=Path, metavar="PYTHON", help="one with PyTorch (default: the teacher's)"
    )
    options = parser.parse_args()
    gc.disable()  # Millions of tokens stay alive, and looking through them takes half the time.
    pythons = Pythons(options.teacher, options.torch or options.teacher)
    print(build(options.data, options.work, pythons))
