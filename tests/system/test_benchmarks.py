import sys
from pathlib import Path

import benchmark_training
import benchmark_translation
import pytest

from fsmt.structures.conllu import format_conllu_line, read_conllu_lines
from fsmt.structures.tree import Token, Tree
from fsmt.training.corpus import TextFile

ECHO = """
import sys
for line in sys.stdin if sys.argv[-1] == "-" else open(sys.argv[-1]):
    print(line, end="", flush=True)
"""
SYSTEM = benchmark_translation.System([sys.executable, "-S", "-c", ECHO])


def test_each_system_gets_a_row_with_its_cost_beside_the_first(capsys):
    benchmark_translation.report_systems({"fsmt": (SYSTEM, ["a"]), "other": (SYSTEM, ["b"])})
    _, first, second = (line.split() for line in capsys.readouterr().out.splitlines())
    assert (first[0], first[-1], second[0]) == ("fsmt", "1.00", "other")
    assert float(second[2]) > 0


@pytest.mark.skipif(not Path("/proc/self/smaps_rollup").exists(), reason="needs Linux")
def test_a_second_process_is_measured_while_the_first_lives(capsys):
    benchmark_translation.report_second_process(SYSTEM, ["a", "b"])
    resident, private = (int(word) for word in capsys.readouterr().out.split() if word.isdigit())
    assert 0 < private < resident


def test_a_repeated_corpus_goes_on_bringing_new_words(tmp_path):
    tree = Tree([Token("Hunde", "Hund", "NOUN", deprel="root")])
    (tmp_path / "text.conllu").write_text(format_conllu_line([tree], 1))
    text = benchmark_training.sample(
        TextFile(tmp_path / "text.conllu", True), 3, 1, tmp_path / "out"
    )
    lemmas = [trees[0].tokens[0].lemma for trees in read_conllu_lines(text.path)]
    assert lemmas == ["Hund", "bHund", "cHund"]
