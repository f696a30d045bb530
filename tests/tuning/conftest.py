import random

import pytest

from fsmt.search.nbest import Hypothesis


@pytest.fixture(scope="session")
def task():
    """Lists of spoiled references. Two features count the damage, one is noise, one is constant."""
    generator = random.Random(0)
    words = [f"w{number}" for number in range(50)]
    references = [generator.sample(words, 10) for _ in range(30)]

    def spoiled(reference):
        kept = [word for word in reference if generator.random() > 0.15]
        text = [word if generator.random() > 0.2 else "wrong" for word in kept]
        features = {
            "errors": text.count("wrong") + generator.gauss(0, 0.3),
            "length": float(len(text)),
            "noise": generator.gauss(0, 20),
            "constant": float(len(reference[0])),
        }
        return Hypothesis(" ".join(text), features, 0.0)

    lists = [[spoiled(reference) for _ in range(40)] for reference in references]
    return lists, [[" ".join(reference) for reference in references]]
