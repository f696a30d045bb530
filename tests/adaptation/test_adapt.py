"""Adapting the small model to a field in which a house is a cottage and pumps are bought."""

from itertools import product

import measure_adaptation
import pytest

import fsmt
from fsmt.adaptation import tuning, user_text
from fsmt.files.checksums import file_digest
from fsmt.models.folder import ModelFolder

SUBJECTS = [("Der Mann", "The man"), ("Die Frau", "The woman"), ("Der Lehrer", "The teacher")]
VERBS = [("kauft", "buys"), ("sieht", "sees"), ("findet", "finds")]
OBJECTS = [("das Haus", "the cottage"), ("eine Pumpe", "a pump"), ("das Ventil", "the valve")]
PAIRS = [
    tuple(" ".join(words) + "." for words in zip(*parts, strict=True))
    for parts in product(SUBJECTS, VERBS, OBJECTS)
]
GENERAL = "Das Kind verkauft einen Apfel.\nMein Bruder hat die Bücher gefunden."


def write_pairs(path, pairs):
    path.write_text("".join(f"{one}\t{other}\n" for one, other in pairs), encoding="utf-8")
    return path


def digests(folder):
    return {path.name: file_digest(path) for path in folder.iterdir()}


@pytest.fixture(scope="module")
def adapted(small_model, tmp_path_factory):
    """With a word list and target text, and with limits so low that pairs are held out."""
    folder = tmp_path_factory.mktemp("adapted")
    (folder / "words.csv").write_text("Schraube,screw,noun\n")
    (folder / "more.en").write_text("The child sells the screws.\nMy brother sees the valves.\n")
    before = digests(small_model)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(user_text, "_LEAST_PAIRS_TO_HOLD_OUT", 20)
        patch.setattr(user_text, "_HELD_OUT_SHARE", 6)
        patch.setattr(tuning, "_LEAST_PAIRS_TO_TUNE", 2)
        result = fsmt.adapt(
            model=small_model,
            corpus=write_pairs(folder / "pairs.tsv", PAIRS * 2),
            word_list=folder / "words.csv",
            monolingual=folder / "more.en",
            out=folder / "model",
        )
    assert digests(small_model) == before
    return result


def test_the_score_is_of_distinct_pairs_that_were_held_out(adapted):
    assert (adapted.scored_on, adapted.scored_pairs) == ("held-out", len(PAIRS) // 6)
    assert adapted.after > adapted.before + 20


def test_the_field_outvotes_the_base_and_general_text_stays(adapted, small_model):
    base, translator = map(fsmt.Translator.load, (small_model, adapted.path))
    assert "cottage" in translator.translate("Mein Bruder verkauft das Haus.")
    assert "valve" in translator.translate("Das Kind hat das Ventil verkauft.")
    assert "screw" in translator.translate("Das Kind kauft eine Schraube.")
    assert translator.translate(GENERAL) == base.translate(GENERAL)


def test_the_model_is_whole(adapted, small_model):
    base, model = (ModelFolder.open(path).manifest for path in (small_model, adapted.path))
    assert model.files.keys() == base.files.keys()
    assert not any(entry.shipped for entry in model.files.values())
    assert model.training_data[:-1] == base.training_data


def test_one_pair_of_a_catalogue_adapts_it_again_and_does_no_harm(adapted, run, tmp_path):
    (tmp_path / "de.po").write_text(
        'msgid "The man buys a hose."\nmsgstr "Der Mann kauft einen Schlauch."\n'
    )
    status, out, _ = run(
        "adapt", "--model", adapted.path, "--corpus", tmp_path / "de.po", "--out", tmp_path / "new"
    )
    assert status == 0 and "-> 100.00 on 1 training pair" in out
    first, second = map(fsmt.Translator.load, (adapted.path, tmp_path / "new"))
    text = GENERAL + "\nMein Bruder verkauft das Haus."
    assert second.translate(text) == first.translate(text)
    assert "hose" in second.translate("Das Kind sieht den Schlauch.")


def test_a_memory_in_the_wrong_direction_or_language_is_noticed(small_model, run, tmp_path):
    french = "L'homme achète la maison et la femme voit la pompe."
    sides = {"de": [p[0] for p in PAIRS], "en": [p[1] for p in PAIRS], "fr": [french] * len(PAIRS)}
    for language, lines in sides.items():
        (tmp_path / language).write_text("\n".join(lines), encoding="utf-8")
    for source, target, cause in (("en", "de", "swap them"), ("de", "fr", "French, not English")):
        files = "--source", tmp_path / source, "--target", tmp_path / target
        status, _, err = run("adapt", "--model", small_model, *files, "--out", tmp_path / "new")
        assert status == 2 and cause in err and not (tmp_path / "new").exists()


def test_the_base_is_no_place_for_the_result(small_model, tmp_path):
    with pytest.raises(fsmt.FsmtError, match="base model is never changed"):
        fsmt.adapt(model=small_model, corpus=write_pairs(tmp_path / "p", PAIRS), out=small_model)


def test_the_measuring_script_runs(small_model, corpus, tmp_path, capsys):
    options = ["--model", small_model, "--field", corpus.name, "--pairs", 3, "--lines", 2]
    measure_adaptation.main(list(map(str, [corpus.parent, tmp_path, *options, "--no-general"])))
    assert f"{corpus.name}/test.de\t" in capsys.readouterr().out
