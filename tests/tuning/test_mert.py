import numpy as np
import pytest
from sacrebleu import BLEU

from fsmt.tuning.mert import STEP_LIMIT, line_search
from fsmt.tuning.pool import Pool


@pytest.mark.parametrize("seed", range(8))
def test_the_line_search_matches_a_dense_grid(task, seed):
    lists = [hypotheses[:12] for hypotheses in task[0][:6]]
    references = [task[1][0][:6], [hypotheses[-1].text for hypotheses in task[0][:6]]]
    pool = Pool(references, ["noise"])
    pool.add(lists)
    generator = np.random.default_rng(seed)
    scores, slopes = generator.normal(size=72), generator.normal(size=72).astype(np.float32)
    metric = BLEU(references=references)

    def bleu_at(steps):
        lines = (scores + np.array(steps)[:, None] * slopes).reshape(-1, 6, 12)
        return [
            metric.corpus_score([lists[s][i].text for s, i in enumerate(choice)], None).score
            for choice in set(map(tuple, lines.argmax(axis=2).tolist()))
        ]

    step, bleu = line_search(pool.candidates(), scores, slopes)
    assert bleu_at([step]) == pytest.approx([bleu])
    assert max(bleu_at(np.linspace(-STEP_LIMIT, STEP_LIMIT, 20001))) == pytest.approx(bleu)
