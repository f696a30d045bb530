from fsmt.adaptation.house_style import learn_style, write_styled_grammar
from fsmt.analysis.grammar import Grammar, grammar_path

TOKENS = ["click", "“", "save", "a", "copy", "”", ",", "he", "said", "“", "yes", ",", "do", "”"]


def written(style, grammar, path):
    write_styled_grammar(grammar, style, path)
    return Grammar(path).spelling.write(TOKENS)


def test_labels_and_speech_are_each_written_as_the_user_writes_them(tmp_path):
    labels = learn_style(["Open the “Layer Mask” dialog."] * 10, "en")
    first = written(labels, grammar_path("en"), tmp_path / "first")
    assert first == 'Click “Save a Copy”, he said "yes, do"'
    speech = learn_style(["She said «no, not yet»."] * 10, "en")
    second = written(speech, tmp_path / "first", tmp_path / "second")
    assert second == "Click “Save a Copy”, he said «yes, do»"


def test_a_few_or_mixed_examples_are_no_style():
    assert learn_style(["Open “Layers”."] * 9, "en") == {}
    assert learn_style(["Open “Layers”.", 'Open "paths".'] * 10, "en") == {}
