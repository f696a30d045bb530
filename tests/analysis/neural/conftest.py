"""A network with random weights over a lexicon of a few words."""

import numpy as np
import pytest

from fsmt.analysis.neural.features import EVERY_WORD, ROOT
from fsmt.analysis.neural.lemmas import Ending
from fsmt.analysis.neural.lexicon import FormLexicon, Tag
from fsmt.analysis.neural.model import NetworkModel

TAGS = [
    Tag("NOUN", "NN.Nom", "Case=Nom|Number=Sing"),
    Tag("NOUN", "NN.Nom", "Case=Nom|Number=Plur"),
    Tag("PROPN", "NE.Gen", "Case=Gen|Number=Sing"),
    Tag("VERB", "VVPP", "VerbForm=Part"),
    Tag("VERB", "VVPP", "VerbForm=Part", 1),
    Tag("PROPN", "NE.Nom", "Case=Nom|Number=Sing"),
]
ENTRIES = {
    "Anlage": [(0, "Anlage")],
    "Anlagen": [(1, "Anlage")],
    "Haus": [(0, "Haus")],
    "Häuser": [(1, "Haus")],
    "Öder": [(1, "Öd")],
    "Kochs": [(0, "Koch")],
    "Essen": [(1, "Esse")],
    "gefallen": [(3, "fallen"), (4, "gefallen")],
}
ENDINGS = [Ending("NE", "Case=Gen", "", "s", ""), Ending("VVPP", "", "ge", "elt", "eln")]
WORD, STATE, EDGE, LABEL, TAG = 6, 18, 5, 7, 3  # Odd sizes meet the kernel's padding.


@pytest.fixture
def model():
    random = np.random.default_rng(1)
    labels = ["root", "nsubj", "obj", "dep"]
    features = [ROOT, EVERY_WORD, "w haus", "end n", "shape Aa", "0 NN"]
    shapes = {
        "lengths": (7,),
        "views": (2 * STATE + 1, 2 * EDGE + 2 * LABEL + TAG),
        "edges": (EDGE + 1, EDGE),
        "labels": (LABEL + 1, len(labels)),
        "tags": (TAG, len(TAGS)),
    }
    for layer, depth in (("first", WORD), ("second", 2 * STATE)):
        for direction in ("forward", "backward"):
            shapes[f"{layer}.{direction}.inputs"] = (depth + 1, 4 * STATE)
            shapes[f"{layer}.{direction}.recurrent"] = (STATE, 4 * STATE)
    weights = {
        name: random.normal(0, 0.4, shape).astype(np.float16).astype(np.float32)
        for name, shape in shapes.items()
    }
    embeddings = random.integers(-127, 128, (len(features), WORD)).astype(np.int8)
    scales = np.full(len(features), 0.01, np.float32)
    lexicon = FormLexicon.pack(ENTRIES)
    return NetworkModel(
        TAGS, labels, features, lexicon, ENDINGS, "eisner", embeddings, scales, weights
    )
