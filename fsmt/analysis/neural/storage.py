"""A network model as members of an analyser's archive."""

import json
from collections.abc import Callable
from math import prod

import numpy as np

from fsmt.analysis.neural.homographs import Homograph
from fsmt.analysis.neural.lemmas import Ending
from fsmt.analysis.neural.lexicon import FormLexicon, Tag
from fsmt.analysis.neural.model import NetworkModel
from fsmt.files.versioned import strings

_HALF = "<f2"


def network_members(model: NetworkModel) -> dict[str, bytes]:
    """The content of each member, by its name."""
    description = {
        "decoder": model.decoder,
        "labels": list(model.labels),
        "tags": list(model.tags),
        "endings": list(model.endings),
        "homographs": list(model.homographs),
        "shapes": {name: values.shape for name, values in model.weights.items()},
    }
    return {
        "network.json": json.dumps(description).encode(),
        "network.features": "\n".join(model.features).encode(),
        "network.embeddings": model.embeddings.tobytes(),
        "network.scales": model.scales.astype("<f4").tobytes(),
        "network.weights": b"".join(w.astype(_HALF).tobytes() for w in model.weights.values()),
        "lexicon.forms": model.lexicon.forms,
        "lexicon.classes": model.lexicon.classes,
    }


def read_network(read: Callable[[str], bytes]) -> NetworkModel:
    """The model whose members `read` gives. The caller reports what goes wrong as damage."""
    description = json.loads(read("network.json"))
    features = read("network.features").decode().split("\n")
    values = np.frombuffer(read("network.weights"), _HALF).astype(np.float32)
    weights, start = {}, 0
    for name, shape in description["shapes"].items():
        weights[name] = values[start : start + prod(map(int, shape))].reshape(shape)
        start += weights[name].size
    if start != len(values):
        raise ValueError("the network's weights do not fit their shapes")
    return NetworkModel(
        tags=[Tag(*_cells(tag[:3]), int(tag[3])) for tag in description["tags"]],
        labels=[_cell(label) for label in strings(description["labels"])],
        features=features,
        lexicon=FormLexicon(read("lexicon.forms"), read("lexicon.classes")),
        endings=[Ending(*strings(ending)) for ending in description["endings"]],
        decoder=description["decoder"],
        embeddings=np.frombuffer(read("network.embeddings"), np.int8).reshape(len(features), -1),
        scales=np.frombuffer(read("network.scales"), "<f4").astype(np.float32),
        weights=weights,
        homographs=[Homograph(*strings(rule)) for rule in description.get("homographs", [])],
    )


def _cells(texts: list[str]) -> tuple[str, str, str]:
    upos, xpos, features = map(_cell, strings(texts))
    return upos, xpos, features


def _cell(text: str) -> str:
    """Tags and labels end up in CoNLL-U, whose columns are never blank and hold no white space."""
    if text.split() != [text]:
        raise ValueError(f"{text!r} is no tag or label")
    return text
