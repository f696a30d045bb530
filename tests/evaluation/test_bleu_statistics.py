import random

import numpy as np
import pytest
from sacrebleu import BLEU

from fsmt.evaluation.bleu_statistics import BleuReferences, bleu_from_statistics
from fsmt.evaluation.metrics import TOKENIZERS

PIECES = [*"    .,-'(1ü\t\n\u00a0", "a ", "a ", "a b ", "b", "&amp;", "<skipped>", "3.5"]


@pytest.mark.parametrize("tokenize", TOKENIZERS)
def test_statistics_and_scores_are_sacrebleus(tokenize):
    generator = random.Random(0)

    def lines(count):
        return ["".join(generator.choices(PIECES, k=generator.randrange(20))) for _ in range(count)]

    metric = BLEU(tokenize=tokenize)
    for _ in range(200):
        hypotheses, references = lines(2), [lines(2) for _ in range(generator.randint(1, 3))]
        scorer = BleuReferences(references, tokenize)
        total = np.sum([scorer.statistics(*pair) for pair in enumerate(hypotheses)], axis=0)
        expected = metric.corpus_score(hypotheses, references)
        assert list(total) == [
            expected.sys_len,
            expected.ref_len,
            *expected.counts,
            *expected.totals,
        ]
        assert bleu_from_statistics([total, total]) == pytest.approx([expected.score] * 2)
