import gc
import math

import kenlm
import pytest

from fsmt.errors import FsmtError
from fsmt.ngram.model import LanguageModel, State
from fsmt.ngram.surface import train_surface_model

SENTENCES = [line.split() for line in ["the cat sat down", "a cat sat up", "the dog ran", "no no"]]


def trained(path, sentences=SENTENCES):
    train_surface_model(sentences, path, order=3)
    return path


def state_after(model, text):
    state = model.begin
    for word in text.split():
        state = model.step(state, word).state
    return state


@pytest.mark.parametrize("suffix", ["", ".gz", ".xz"])
def test_scores_are_kenlms_in_natural_logs(tmp_path, capfd, suffix):
    expected = kenlm.Model(str(trained(tmp_path / "plain.arpa"))).score("the cat ran far")
    path = trained(tmp_path / f"modèle.arpa{suffix}")
    capfd.readouterr()
    model = LanguageModel(path)
    assert model.score(["the", "cat", "ran", "far"]) == pytest.approx(expected * math.log(10))
    assert capfd.readouterr() == ("", "")


def test_equal_histories_are_one_state(tmp_path):
    model = LanguageModel(trained(tmp_path / "lm.arpa"))
    assert state_after(model, "the cat sat") is state_after(model, "a cat sat")
    assert state_after(model, "the cat").number != state_after(model, "a cat").number
    assert state_after(model, "the zebra") is model.empty
    assert model.step(model.begin, "the") is model.step(model.begin, "the")


def test_trimming_frees_states_without_the_collector(tmp_path):
    def live_states():
        return sum(type(thing) is State for thing in gc.get_objects())

    model = LanguageModel(trained(tmp_path / "lm.arpa"))
    gc.collect()
    gc.disable()
    try:
        before = live_states()
        score = model.score(["no"] * 5)
        model.trim()
        assert live_states() > before
        model.trim(limit=0)
        assert live_states() == before
    finally:
        gc.enable()
    assert model.score(["no"] * 5) == score
    assert state_after(model, "zebra") is model.empty


def test_markers_and_white_space_stay_text(tmp_path):
    words = ["<s>", "</s>", "<unk>", "<UNK>", "a b", "a\tb", "a\nb", "", "\0", "␛<s>", "a␛0020b"]
    plain = [f"w{number}" for number in range(len(words))]
    model = LanguageModel(trained(tmp_path / "awkward.arpa", [words]))
    twin = LanguageModel(trained(tmp_path / "plain.arpa", [plain]))
    assert all(map(model.knows, words))
    assert model.score(words) == twin.score(plain)
    assert not any(map(twin.knows, words))


@pytest.mark.parametrize("suffix", ["", ".gz", ".xz"])
@pytest.mark.parametrize("damage", ["empty", "cut", "noise"])
def test_a_damaged_file_is_reported(tmp_path, capfd, suffix, damage):
    path = trained(tmp_path / f"lm.arpa{suffix}")
    content = path.read_bytes()
    half = content[: len(content) // 2]
    path.write_bytes({"empty": b"", "cut": half, "noise": half + bytes(range(255, 0, -1))}[damage])
    capfd.readouterr()
    with pytest.raises(FsmtError, match="damaged") as caught:
        LanguageModel(path)
    assert str(caught.value.path) == str(path)
    assert capfd.readouterr() == ("", "")


def test_a_missing_file_is_reported(tmp_path):
    with pytest.raises(FsmtError, match="no such language model"):
        LanguageModel(tmp_path / "absent.arpa")
