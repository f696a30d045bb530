"""A program written against the documented Python surface of release 0.1.0.

It runs in this folder, on the models that are stored here, and prints what it found as JSON.
"""

import json
import tempfile
from pathlib import Path

import fsmt
from fsmt.analysis.loading import load_analyser


def translating():
    translator = fsmt.Translator.load("transfer-de-en", beam=5, m=20, k=2, max_rule_size=None)
    line = "Der Mann hat die Bücher gesehen."
    return {
        "translate": translator.translate(f"{line}\n\nDas Kind sieht Zorgul.", mark_unknown=True),
        "nbest": [[each.text, each.score, each.features] for each in translator.nbest(line, 2)],
        "align": translator.align(line),
        "explain": translator.explain(line, alternatives=1).as_dict(),
    }


def analysing():
    def rows(tree):
        return [[each.form, each.lemma, each.upos, each.head, each.deprel] for each in tree.tokens]

    found = {}
    for path in sorted(Path().glob("t*-en-de/source_analyser-*")):
        analyser = load_analyser(path)
        found[path.parent.name] = [
            *map(rows, analyser.analyse("The man sees the books. The child buys an apple.")),
            rows(analyser.analyse_words(["The", "woman", "finds", "the", "house", "."])),
        ]
    return found


def training():
    with tempfile.TemporaryDirectory() as scratch:
        model = fsmt.train(
            "de-en",
            source="test.de",
            target="test.en",
            dev_source="test.de",
            dev_target=["test.en"],
            source_analyser=next(Path("transfer-de-en").glob("source_analyser-*")),
            target_analyser=next(Path("transfer-en-de").glob("source_analyser-*")),
            max_rule_size=3,
            iterations=0,
            out=Path(scratch, "model"),
        )
        return [model.name, fsmt.Translator.load(model).translate("Die Frau kauft ein Buch.")]


def post_editing():
    editor = fsmt.PostEditor.load("en-cs", None, disabled=())
    edited = editor.edit("Fish live in water.", "Ryby žijí v vodě.")
    changes = [[each.rule, each.before, each.after, each.start] for each in edited.changes]
    return [edited.text, changes, list(edited.retagged)]


def failing():
    try:
        fsmt.Translator.load("nowhere")
    except fsmt.FsmtError as error:
        return [str(error.path), error.line, bool(error.cause)]


PARTS = [translating, analysing, training, post_editing, failing]

if __name__ == "__main__":
    print(json.dumps({part.__name__: part() for part in PARTS}, ensure_ascii=False))
