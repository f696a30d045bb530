import json
from html.parser import HTMLParser

import pytest

import fsmt
from fsmt.explain.page import format_fragment, format_page
from fsmt.explain.terminal import format_text

LINE = "Das Bild gefällt meinem Vater. Der <b>Knurpsel</b> hat im Garten angerufen."


@pytest.fixture(scope="module")
def translator():
    return fsmt.Translator.load()


@pytest.fixture(scope="module")
def explanation(translator):
    return translator.explain(LINE)


class Elements(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.found = []
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.found.append({"tag": tag, "text": "", **dict(attributes)})

    def handle_data(self, data):
        if self.found:
            self.found[-1]["text"] = self.found[-1]["text"] or data


def test_it_explains_the_translation_and_its_score(translator, explanation):
    best = translator.nbest(LINE, 1)[0]
    assert (explanation.translation, explanation.score) == (best.text, best.score)
    for sentence in explanation.sentences:
        assert sum(each.share for each in sentence.features) == pytest.approx(sentence.score)
        assert len(sentence.alternatives) == 5
        for other in sentence.alternatives:
            assert sum(other.differences.values()) == pytest.approx(other.score - sentence.score)


def test_words_lead_to_their_rules_and_sources(explanation):
    traced = {}
    for sentence in explanation.sentences:
        for word in sentence.words:
            assert explanation.translation[word.start : word.end] == word.text
            tokens = [sentence.tokens[at] for at in word.sources]
            written = [explanation.source[token.start : token.end] for token in tokens]
            traced[word.text] = (written, sentence.rules[word.rule], word.is_unknown)
    assert traced["likes"][0] == ["gefällt"] and "-> like/VERB" in traced["likes"][1].text
    assert traced["called"][0] == ["hat", "angerufen"]
    assert traced["garden"][0] == ["Garten"]
    assert [word for word, (_, _, is_unknown) in traced.items() if is_unknown] == ["Knurpsel"]


def test_the_command_prints_text_or_json_and_writes_a_page(run, explanation, tmp_path):
    assert run("explain", LINE, "--html", tmp_path / "page")[1] == format_text(explanation)
    assert (tmp_path / "page").read_text(encoding="utf-8") == format_page(explanation)
    record = json.loads(run("explain", LINE, "--json")[1])
    assert record["sentences"][0]["target_structure"]["pred"] == "like"
    assert run("explain", " ")[0] == 2


def test_a_word_lights_its_rule_and_source(explanation):
    elements = Elements(format_fragment(explanation)).found
    (word,) = [e for e in elements if e["text"] == "garden" and "word" in e.get("class", "")]
    lit = [
        e for e in elements if set(e.get("data-key", "").split()) & set(word["data-lights"].split())
    ]
    assert "Garten" in [e["text"] for e in lit] and {"li", "g"} <= {e["tag"] for e in lit}


def test_users_text_stays_text_and_the_page_needs_nothing_else(tmp_path):
    terms = tmp_path / "<video>.tsv"
    terms.write_text('Hund\t<video>"x="y\n', encoding="utf-8")
    line = '</title><video src="a">Der Hund</video> sieht <video/> und "x="y <!-- z'
    page = format_page(fsmt.Translator.load(glossary=terms).explain(line))
    elements = Elements(page).found
    assert "video" not in [each["tag"] for each in elements] and elements[-1]["tag"] == "script"
    assert not any("src" in each or "href" in each for each in elements)
    assert "url(" not in page and "@import" not in page and "<!--" not in page


@pytest.mark.parametrize("option", [["--max-rule-size", "none"], ["--keep-corpus"]])
def test_rules_are_shown_with_a_training_pair(run, training_arguments, tmp_path, option):
    assert run(*training_arguments, "--iterations", 0, *option, "--out", tmp_path / "m")[0] == 0
    (sentence,) = fsmt.Translator.load(tmp_path / "m").explain("Die Frau sucht ein Buch.").sentences
    examples = {rule.text: rule.example for rule in sentence.rules if rule.kind == "learned"}
    assert all(examples.values())
    (example,) = [example for text, example in examples.items() if text.startswith("suchen")]
    assert " sucht " in example.source and " looks for " in example.target


def test_a_treelet_model_shows_its_score_and_keeps_tags(run, training_arguments, tmp_path):
    options = ["--iterations", 0, "--engine", "treelet", "--out", tmp_path / "m"]
    assert run(*training_arguments, *options)[0] == 0
    translator = fsmt.Translator.load(tmp_path / "m")
    explanation = translator.explain("<b>Die Frau</b> kauft ein Buch.")
    assert explanation.translation == "<b>The woman</b> buys a book."
    (sentence,) = explanation.sentences
    assert sum(each.share for each in sentence.features) == pytest.approx(sentence.score)
    assert "shows no rules" in format_text(explanation) and "Score" in format_page(explanation)
    with pytest.raises(fsmt.FsmtError, match="cannot align words"):
        translator.align("Die Frau kauft ein Buch.")
