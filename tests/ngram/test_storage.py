import math
import random

import kenlm
import pytest

from fsmt.errors import FsmtError
from fsmt.files import cache
from fsmt.ngram import arpa, packing
from fsmt.ngram.model import LanguageModel
from fsmt.ngram.surface import train_surface_model

_generator = random.Random(1)
WORDS = [f"w{rank}" for rank in range(1, 200)]
SENTENCES = [
    _generator.choices(WORDS, [1 / rank for rank in range(1, 200)], k=_generator.randint(0, 12))
    for _ in range(700)
]


@pytest.fixture(scope="module")
def arpa_file(tmp_path_factory):
    path = tmp_path_factory.mktemp("lm") / "lm.arpa"
    train_surface_model(SENTENCES[100:], path, 4, (0, 0, 0, 1))
    return path


def scores(path):
    return [*map(LanguageModel(path).score, SENTENCES[50:150])]


def test_scores_and_states_are_exactly_kenlms(arpa_file):
    ours, theirs = LanguageModel(arpa_file), kenlm.Model(str(arpa_file))
    twins = {}
    for sentence in SENTENCES[:200]:
        state, context = ours.begin, kenlm.State()
        theirs.BeginSentenceWrite(context)
        for word in [*sentence, "unseen", *sentence]:
            step, following = ours.step(state, word), kenlm.State()
            assert step.score == theirs.BaseScore(context, word, following) * math.log(10)
            state, context = step.state, following
            assert twins.setdefault(context, state) is state
    assert len(twins) == len(set(twins.values()))


def test_rounded_weights_are_close_and_small(arpa_file, tmp_path, monkeypatch):
    monkeypatch.setattr(packing, "_MAX_BITS", 8)
    model = packing.read_model(arpa_file)
    packing.write_model(model, tmp_path / "lm.bin")
    assert scores(tmp_path / "lm.bin") == pytest.approx(scores(arpa_file), abs=0.2)
    assert scores(tmp_path / "lm.bin") != scores(arpa_file)
    assert (tmp_path / "lm.bin").stat().st_size < 7 * sum(len(each.keys) for each in model.levels)
    for level, twin in zip(
        model.levels, packing.read_model(tmp_path / "lm.bin").levels, strict=True
    ):
        assert level.keys.tolist() == twin.keys.tolist()
        assert level.backoff == pytest.approx(twin.backoff, abs=0.01)


def test_arpa_as_other_tools_write_it(arpa_file, tmp_path):
    text = "# made elsewhere\n\n" + arpa_file.read_text().replace("<unk>", "<UNK>")
    (tmp_path / "lm.arpa").write_text("\ufeff" + text.replace("\t", " "), newline="\r\n")
    assert scores(tmp_path / "lm.arpa") == scores(arpa_file)


def test_no_bytes_of_a_binary_model_crash_the_process(arpa_file, tmp_path):
    packing.write_model(packing.read_model(arpa_file), tmp_path / "lm.bin")
    content, generator, opened = (tmp_path / "lm.bin").read_bytes(), random.Random(2), 0
    for attempt in range(60):
        damaged = bytearray(content)
        for _ in range(attempt % 6 + 1):
            damaged[generator.randrange(len(content)) | 3] = generator.choice([1, 127, 255])
        path = tmp_path / f"{attempt}.bin"
        path.write_bytes(damaged)
        try:
            assert all(map(math.isfinite, scores(path)))
            opened += 1
            packing.read_model(path)
        except FsmtError as error:
            assert error.path == path
    assert opened


def test_a_newer_version_is_refused(arpa_file, tmp_path):
    content = packing.pack_model(packing.read_model(arpa_file), is_exact=True)
    (tmp_path / "lm.bin").write_bytes(content.replace(b'"version": 1', b'"version": 2'))
    with pytest.raises(FsmtError, match="version 2"):
        LanguageModel(tmp_path / "lm.bin")


def test_arpa_is_converted_once_and_again_if_the_cache_is_damaged(arpa_file, tmp_path, monkeypatch):
    expected, conversions, parse = scores(arpa_file), [], arpa.parse_arpa
    monkeypatch.setenv("FSMT_CACHE", str(tmp_path))
    monkeypatch.setattr(cache, "MIN_CACHED_SIZE", 0)
    monkeypatch.setattr(arpa, "parse_arpa", lambda text: conversions.append(1) or parse(text))
    assert scores(arpa_file) == scores(arpa_file) == expected
    assert len(conversions) == 1
    next(tmp_path.glob("lm*")).write_bytes(b"{")
    assert scores(arpa_file) == scores(arpa_file) == expected
    assert len(conversions) == 2


def test_a_cache_that_cannot_be_written_is_done_without(arpa_file, tmp_path, monkeypatch):
    expected = scores(arpa_file)
    (tmp_path / "file").touch()
    monkeypatch.setenv("FSMT_CACHE", str(tmp_path / "file" / "cache"))
    monkeypatch.setattr(cache, "MIN_CACHED_SIZE", 0)
    assert scores(arpa_file) == expected
