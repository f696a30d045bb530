import random

from fsmt.analysis.derive import Analysis
from fsmt.analysis.stored import format_analyses
from fsmt.models.settings import Training
from fsmt.structures.fstructure import NO_FEATURES, FStructure, Node
from fsmt.training import bitext
from fsmt.training.corpus import AnalysedText
from fsmt.training.stages import Stages


def analysed(folder, sentences):
    def stored(words):
        others = [Node(w, "NOUN", NO_FEATURES, "OBJ", [], at) for at, w in enumerate(words[1:], 1)]
        root = Node(words[0], "VERB", NO_FEATURES, "ROOT", others, 0)
        return format_analyses([Analysis(FStructure(root, words), words, {})]) + "\n"

    folder.mkdir()
    (folder / "0.jsonl").write_text("".join(map(stored, sentences)))
    return AnalysedText(folder)


def test_a_large_corpus_is_aligned_in_parts_that_keep_their_lines(tmp_path, monkeypatch):
    generator = random.Random(1)
    sentences = [generator.sample("abcdefgh", number % 4 + 1) for number in range(200)]
    text = bitext.Bitext(
        analysed(tmp_path / "source", sentences),
        analysed(tmp_path / "target", [[f"to {word}" for word in each] for each in sentences]),
    )
    usable = set(range(200)) - {7}
    monkeypatch.setattr(bitext, "ALIGNED_TOGETHER", 70)
    one, two = (
        bitext.align(Stages(tmp_path / f"work{jobs}"), text, usable, Training(), jobs).read_text()
        for jobs in (1, 2)
    )
    expected = [" ".join(f"{at}-{at}" for at in range(len(each))) for each in sentences]
    expected[7] = ""
    assert one == two
    assert one.splitlines() == expected
