"""Label tokenised sentences with a spaCy pipeline: TEACHER_PYTHON teacher.py MODEL IN OUT

This script runs in the teacher's own environment, and imports nothing of fsmt. IN has a sentence
on each line, with tabs between its tokens. OUT has a line of JSON for each: for every token, its
form, lemma, fine tag, features, head (-1 for the root) and relation, in the teacher's own scheme.
"""

import argparse
import importlib
import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any


def labelled(model: str, sentences: list[list[str]]) -> Iterator[list[tuple[Any, ...]]]:
    spacy = importlib.import_module("spacy")
    pipeline = spacy.load(model, exclude=["ner", "senter"])
    # The sentences are given, so the teacher may not split them further.
    documents = (
        spacy.tokens.Doc(pipeline.vocab, words, sent_starts=[True] + [False] * (len(words) - 1))
        for words in sentences
    )
    for document in pipeline.pipe(documents, batch_size=256):
        yield [
            (t.text, t.lemma_, t.tag_, str(t.morph), -1 if t.head == t else t.head.i, t.dep_)
            for t in document
        ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("model", help="the name of an installed spaCy pipeline")
    parser.add_argument("sentences", type=Path)
    parser.add_argument("out", type=Path)
    arguments = parser.parse_args()
    with arguments.sentences.open(encoding="utf-8") as lines:
        sentences = [line.rstrip("\n").split("\t") for line in lines]
    partial = arguments.out.with_suffix(".partial")
    with partial.open("w", encoding="utf-8") as file:
        for rows in labelled(arguments.model, sentences):
            file.write(json.dumps(rows, ensure_ascii=False) + "\n")
    partial.replace(arguments.out)


if __name__ == "__main__":
    main()
