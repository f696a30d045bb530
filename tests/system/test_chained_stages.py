"""The outputs of `align`, `extract-rules` and `train-lm` build a model."""

import io
import re
from contextlib import redirect_stdout

import pytest
from helpers import read_nbest

from fsmt.cli.main import main

MORE = [
    ("Der Mann kauft am 3. Mai 20 Bücher.", "The man buys 20 books on 3 May."),
    ("Die Frau kauft das Kinderbuch.", "The woman buys the children's book."),
]
FILES = {"--links": "links", "--rules": "rules", "--lm": "surface.arpa", "--deep-lm": "deep.gz"}


class Chain:
    """A folder with a corpus and the outputs of its stages."""

    def __init__(self, corpus, folder, preset):
        self.folder, self.preset = folder, preset
        for side, code in enumerate(("de", "en")):
            lines = (corpus / f"train.{code}").read_text().splitlines()[::3]
            (folder / code).write_text("\n".join(lines + [pair[side] for pair in MORE]) + "\n")
            self.keep(f"{code}.conllu", "parse", "--lang", code, "--to", "conllu", folder / code)
        parsed = ["--input-format", "conllu", "--preset", preset]
        sides = ["--source", folder / "de.conllu", "--target", folder / "en.conllu"]
        self.text = ["--pair", "de-en", *parsed, *sides]
        self.text += ["--split-compounds"] * (preset == "default")
        self.keep("links", "align", *self.text)
        self.keep("rules", "extract-rules", *self.text, "--links", folder / "links", "--as-trained")
        for kind, name in (("surface", "surface.arpa"), ("deep", "deep.gz")):
            english = ["--lang", "en", folder / "en.conllu", *parsed]
            self.keep("log", "train-lm", *english, "--kind", kind, "--out", folder / name)

    def keep(self, name, *arguments):
        with redirect_stdout(io.StringIO()) as output:
            assert main([str(each) for each in arguments]) == 0
        (self.folder / name).write_text(output.getvalue(), encoding="utf-8")

    def train(self, out, *options):
        untuned = ["--iterations", 0, "--work", self.folder / "work", "--out", out]
        return ["train", *self.text, *untuned, *options]

    def edited(self, option, path, edit):
        """The option with a changed copy of its file."""
        path.write_text(edit((self.folder / FILES[option]).read_text("utf-8")), encoding="utf-8")
        return option, path


@pytest.fixture(scope="module")
def chains(corpus, tmp_path_factory):
    return {p: Chain(corpus, tmp_path_factory.mktemp(p), p) for p in ("default", "paper")}


def translations(run, model, *lines):
    source, listed = model / "source.txt", model / "list"
    source.write_text("\n".join(lines) + "\n", encoding="utf-8")
    options = ["--m", 10, "--nbest", 5, "--nbest-file", listed]
    assert run("translate", "--model", model, source, *options)[0] == 0
    return read_nbest(listed)


@pytest.mark.parametrize("preset", ["default", "paper"])
def test_unedited_outputs_give_the_model_of_train(run, chains, corpus, tmp_path, preset):
    chain = chains[preset]
    given = [each for option, name in FILES.items() for each in (option, chain.folder / name)]
    status, _, log = run(*chain.train(tmp_path / "chained", *given))
    assert status == 0 and "align: " not in log and "surface LM: " not in log
    assert "not among" not in log and "lacks" not in log
    assert run(*chain.train(tmp_path / "whole"))[0] == 0
    lines = [*(corpus / "test.de").read_text().splitlines()[:6], *(pair[0] for pair in MORE)]
    chained, whole = (translations(run, tmp_path / name, *lines) for name in ("chained", "whole"))
    assert chained == whole


@pytest.mark.parametrize("preset", ["default", "paper"])
def test_edited_removed_and_added_rules_change_the_output(run, chains, tmp_path, preset):
    def edit(text):
        kept = re.sub(r".*\bLehrer\b.*\n", "", re.sub(r"\b(house|home)/", "villa/", text))
        return kept + "Katze(SPEC X0) -> cat/NOUN(SPEC X0)  # with no statistics\n"

    rules = chains[preset].edited("--rules", tmp_path / "rules", edit)
    assert run(*chains[preset].train(tmp_path / "model", *rules))[0] == 0
    lines = ["Der Mann kauft das Haus.", "Der Lehrer sieht die Katze."]
    first, second = (each[0].text for each in translations(run, tmp_path / "model", *lines))
    assert "villa" in first and "Lehrer" in second and "cat" in second


@pytest.mark.parametrize(
    ("option", "number", "line", "cause"),
    [
        ("--links", 3, "0-0 1:1", "'1:1' is not a link"),
        ("--links", 3, "0-0 1-99", "a link points past"),
        ("--rules", 4, "Haus house/NOUN", "expected '->'"),
        ("--rules", 4, "Haus -> house", "'house' needs a category"),
        ("--rules", 4, "Haus -> house/NUON", "no category 'NUON'"),
        ("--rules", 4, "Haus(SPCE X0) -> house/NOUN(SPEC X0)", "no function 'SPCE'"),
        ("--rules", 4, "Haus -> house/NOUN\tcount=2 p_target=1.5", "p_target is 1.5"),
        ("--rules", 4, "Haus -> house/NOUN\tcount=two", "count is 'two'"),
        ("--rules", 4, "Haus -> house/NOUN\tcount=2 weight=1", "'weight=1' follows the rule"),
        ("--lm", 12, "high\tword", "'high' is not a number"),
        ("--lm", 12, "0.5\tword", "the log probability 0.5 is above 0"),
        ("--lm", 2, "ngram one=3", "expected 'ngram 1=COUNT'"),
    ],
)
def test_a_bad_line_is_named(run, chains, tmp_path, option, number, line, cause):
    def edit(text):
        lines = text.split("\n")
        return "\n".join([*lines[: number - 1], line, *lines[number:]])

    bad = chains["paper"].edited(option, tmp_path / "bad", edit)
    status, _, error = run(*chains["paper"].train(tmp_path / "model", *bad))
    assert status == 2 and f"bad, line {number}: {cause}" in error
    assert not (tmp_path / "model" / "manifest.json").exists()


def test_files_that_are_cut_short_are_refused(run, chains, tmp_path):
    for option, cause in (("--links", "but the corpus has"), ("--lm", "but the header says")):
        half = chains["paper"].edited(option, tmp_path / "half", lambda t: t[: t.index("\n", 400)])
        status, _, error = run(*chains["paper"].train(tmp_path / "model", *half))
        assert status == 2 and cause in error


def test_rules_of_other_settings_are_a_warning(run, chains, tmp_path):
    exact = chains["paper"].folder / "rules"
    status, _, log = run(*chains["default"].train(tmp_path / "model", "--rules", exact))
    assert status == 0 and "--as-trained" in log


def test_a_whole_dump_is_not_forced_without_a_warning(run, chains, tmp_path):
    chain = chains["default"]
    assert run(*chain.train(tmp_path / "model"))[0] == 0
    (tmp_path / "text").write_text("")
    few = chain.edited(
        "--rules", tmp_path / "few", lambda t: "".join(re.findall("Buch.*\n", t)[:1])
    )
    for rules, warns in ((chain.folder / "rules", True), (few[1], False)):
        log = run("translate", "--model", tmp_path / "model", "--rules", rules, tmp_path / "text")[
            2
        ]
        assert ("`fsmt train --rules`" in log) == warns


def test_another_aligner_is_shown_the_nodes_that_links_count(run, chains):
    lines = run("align", *chains["paper"].text, "--predicates")[1].splitlines()
    assert lines[0] == "kaufen Buch ein Mann der ||| buy book a man the"
    assert len(lines) == len((chains["paper"].folder / "links").read_text().splitlines())


def test_only_tuning_needs_a_development_set(run, chains, tmp_path):
    status, _, error = run("train", *chains["paper"].text, "--out", tmp_path)
    assert status == 2 and "--iterations 0" in error
