"""Training into German, with extra text and a word list, and into a language that fsmt lacks."""

from itertools import product

import pytest
from helpers import PAST, PRESENT, tree

from fsmt.cli.main import main
from fsmt.files.text_files import read_document
from fsmt.structures.conllu import format_conllu_line


@pytest.fixture(scope="module")
def into_german(corpus, tmp_path_factory):
    folder = tmp_path_factory.mktemp("en-de")
    (folder / "words.tsv").write_text("lantern\tLaterne\ngiraffe\tGiraffe\tnoun\nwolf\tWolf\n")
    (folder / "more.de").write_text("Der Förster sieht das Reh.\n", encoding="utf-8")
    files = {
        "--source": corpus / "train.en", "--target": corpus / "train.de",
        "--dev-source": corpus / "dev.en", "--dev-target": corpus / "dev.de",
        "--word-list": folder / "words.tsv", "--monolingual": folder / "more.de",
    }  # fmt: skip
    named = [str(text) for pair in files.items() for text in pair]
    return folder, ["train", "--pair", "en-de", "--iterations", "0", *named]


@pytest.fixture(scope="module")
def german_model(into_german):
    folder, arguments = into_german
    assert main([*arguments, "--keep-corpus", "--out", str(folder / "model")]) == 0
    return folder / "model"


def translate(run, model, folder, *lines):
    (folder / "input").write_text("".join(line + "\n" for line in lines), encoding="utf-8")
    status, output, _ = run("translate", "--model", model, folder / "input")
    assert status == 0
    return output.splitlines()


def test_forms_that_the_parallel_text_never_showed_are_generated(run, german_model, tmp_path):
    # "Mann" and "Lehrer" are only subjects in training.
    assert translate(
        run, german_model, tmp_path, "The woman sees the man.", "The child finds the teacher."
    ) == ["Die Frau sieht den Mann.", "Das Kind findet den Lehrer."]


def test_words_of_the_list_get_their_gender_case_and_number(run, german_model, tmp_path):
    assert translate(
        run, german_model, tmp_path, "The man buys a lantern.", "The child sees a wolf."
    ) == ["Der Mann kauft eine Laterne.", "Das Kind sieht einen Wolf."]


def test_monolingual_text_reaches_the_language_model(german_model):
    assert "der@ Förster sieht" in read_document(next(german_model.glob("surface_lm*")))


def test_the_treelet_engine_takes_a_word_list_too(run, into_german, tmp_path):
    assert run(*into_german[1], "--engine", "treelet", "--out", tmp_path / "model")[0] == 0
    assert "Laterne" in translate(run, tmp_path / "model", tmp_path, "The man buys a lantern.")[0]


def test_an_empty_word_list_is_refused_before_any_work(run, into_german, tmp_path):
    (tmp_path / "empty.tsv").write_text("\n")
    status, _, errors = run(
        *into_german[1], "--word-list", tmp_path / "empty.tsv", "--out", tmp_path / "model"
    )
    assert (status, (tmp_path / "model").exists()) == (2, False)
    assert "empty.tsv: the word list has no entries" in errors


# English and Esperanto, which has no grammar, analyser or inflector in fsmt.
NOUNS = {"dog": "hundo", "cat": "kato", "bird": "birdo", "horse": "ĉevalo"}
VERBS = {"help": "help", "follow": "sekv", "paint": "pentr"}


def sentence_pair(subject, verb, is_past, thing, is_plural):
    tense, number = PAST if is_past else PRESENT, "Number=Plur" if is_plural else "Number=Sing"
    english = f"The {subject} {verb}{'ed' if is_past else 's'} the {thing}{'s' * is_plural}."
    stem, noun = VERBS[verb], NOUNS[thing]
    forms = [NOUNS[subject], stem + ("is" if is_past else "as"), noun + "j" * is_plural + "n"]
    parsed = tree(
        f"La la DET 2 det; {forms[0]} {forms[0]} NOUN 3 nsubj Case=Nom|Number=Sing;"
        f"{forms[1]} {stem}i VERB 0 root {tense}; la la DET 5 det;"
        f"{forms[2]} {noun} NOUN 3 obj Case=Acc|{number}; ~. . PUNCT 3 punct"
    )
    return english, parsed, "La {} {} la {}.".format(*forms)


def test_a_new_language_needs_only_trees_and_the_default_grammar(run, tmp_path):
    both = (False, True)
    pairs = [
        sentence_pair(*choice)
        for choice in product(NOUNS, VERBS, both, NOUNS, both)
        if choice[3] != "horse"  # So only "ĉevalo" is seen, and neither of its object forms.
    ]
    (tmp_path / "train.en").write_text("".join(pair[0] + "\n" for pair in pairs))
    (tmp_path / "en.conllu").write_text(
        run("parse", "--lang", "en", "--to", "conllu", tmp_path / "train.en")[1]
    )
    trees = (format_conllu_line([pair[1]], line) for line, pair in enumerate(pairs, 1))
    (tmp_path / "eo.conllu").write_text("".join(trees), encoding="utf-8")
    (tmp_path / "dev.eo").write_text("".join(pair[2] + "\n" for pair in pairs), encoding="utf-8")
    status, _, errors = run(
        "train", "--pair", "en-eo", "--input-format", "conllu", "--iterations", 0,
        "--source", tmp_path / "en.conllu", "--target", tmp_path / "eo.conllu",
        "--dev-source", tmp_path / "en.conllu", "--dev-target", tmp_path / "dev.eo",
        "--out", tmp_path / "model",
    )  # fmt: skip
    assert status == 0, errors
    assert translate(run, tmp_path / "model", tmp_path, "The cat followed the horses.") == [
        "La kato sekvis la ĉevalojn."
    ]
