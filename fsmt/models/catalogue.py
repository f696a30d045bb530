"""The translation models that ship with fsmt, by language pair."""

from os import PathLike
from pathlib import Path

from fsmt import resources
from fsmt.errors import UsageError
from fsmt.models.folder import DEFAULT_PAIR, ModelFolder
from fsmt.models.manifest import MANIFEST_NAME, read_manifest
from fsmt.models.settings import ENGINES
from fsmt.text.languages import parse_pair


def shipped_pairs() -> list[str]:
    """The pairs, such as "de-en", whose folder in grammars/ holds a translation model."""
    manifests = sorted(resources.GRAMMARS.glob(f"*-*/{MANIFEST_NAME}"))
    return [path.parent.name for path in manifests if read_manifest(path).engine in ENGINES]


def open_model(path: str | PathLike[str] | None = None, pair: str | None = None) -> ModelFolder:
    """Open the model at `path`, or else the shipped one of `pair`. Given both, they must agree."""
    if pair is None:
        return ModelFolder.open(None if path is None else Path(path))
    pair = "-".join(parse_pair(pair))
    if path is not None:
        model = ModelFolder.open(Path(path))
        if (own := f"{model.manifest.source}-{model.manifest.target}") != pair:
            raise UsageError(f"the model translates {own}, not {pair}; leave out --pair", path)
        return model
    if pair != DEFAULT_PAIR and pair not in shipped_pairs():
        raise UsageError(
            f"no translation model is shipped for {pair}; choose one of "
            f"{', '.join(shipped_pairs())}, or give --model with one made by `fsmt train`"
        )
    return ModelFolder.open(resources.GRAMMARS / pair)
