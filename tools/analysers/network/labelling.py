"""Choosing sentences from the data folder, and having a teacher label them."""

import json
import random
import subprocess
from collections.abc import Callable, Iterable, Iterator, Mapping
from pathlib import Path

from fsmt.analysis.analyser import RULES_FILE, Analyser
from fsmt.analysis.tokeniser import TokeniserRules
from fsmt.files.text_files import atomic_text, read_lines
from fsmt.resources import GRAMMARS
from fsmt.structures.conllu import parse_features
from fsmt.structures.tree import Token

TEACHERS = {"de": "de_core_news_md", "en": "en_core_web_md"}
# Thousands of words to take from each text, at most. All of these may ship.
QUOTAS = {
    "de": {
        "tatoeba-de-en/train.de.gz": 230,
        "monolingual/wikipedia.de.xz": 200,
        "monolingual/klexikon.de.xz": 90,
        "mixed-de-en/bcontrast-chat.de.gz": 55,
        "mixed-de-en/ntrex.de.gz": 50,
        "mixed-de-en/cataclysm.de.gz": 35,
        "mixed-de-en/mozilla.de.gz": 25,
        "mixed-de-en/libreoffice.de.gz": 15,
        "mixed-de-en/gnome-help.de.gz": 15,
        "mixed-de-en/xquad.de.gz": 15,
        "mixed-de-en/opensource-guide.de.gz": 12,
        "mixed-de-en/mozilla-legal.de.gz": 8,
    },
    "en": {
        "tatoeba-de-en/train.en.gz": 330,
        "monolingual/wikipedia.en.xz": 300,
        "monolingual/wikinews.en.xz": 150,
        "monolingual/sotu.en.xz": 80,
        "mixed-de-en/bcontrast-chat.en.gz": 70,
        "mixed-de-en/cataclysm.en.gz": 60,
        "mixed-de-en/libreoffice.en.gz": 40,
        "mixed-de-en/mozilla.en.gz": 40,
        "mixed-de-en/gnome-help.en.gz": 30,
        "mixed-de-en/ntrex.en.gz": 50,
        "mixed-de-en/xquad.en.gz": 20,
        "mixed-de-en/opensource-guide.en.gz": 20,
    },
}
LONGEST_SENTENCE = 60


def tokeniser_rules(language: str) -> TokeniserRules:
    return TokeniserRules.load(GRAMMARS / language / RULES_FILE)


def chosen_sentences(data: Path, language: str, quotas: Mapping[str, int]) -> Iterator[list[str]]:
    """Distinct sentences of each text, drawn at random, in the words that an analyser sees."""
    rules = tokeniser_rules(language)
    analyser = Analyser(rules)
    # The German teacher knows "im" but not "in dem".
    contracted = {
        tuple(words.split()): form
        for form, words in rules.contractions.items()
        if form.isalpha() and words.split()[-1] in ("dem", "der", "das")
    }

    def teacher_words(group: tuple[str, ...]) -> tuple[str, ...]:
        form = contracted.get((group[0].lower(), *group[1:]))
        return (form.capitalize() if group[0][0].isupper() else form,) if form else group

    seen: set[tuple[str, ...]] = set()
    for name, thousands in quotas.items():
        lines = list(read_lines(data / name))
        random.Random(name).shuffle(lines)
        room = thousands * 1000
        for groups in (sentence for line in lines for sentence in analyser.model_input(line)):
            words = tuple(word for group in groups for word in teacher_words(group))
            is_prose = 2 * sum(word.isalpha() for word in words) >= len(words)
            if 0 < len(words) <= LONGEST_SENTENCE and is_prose and words not in seen:
                seen.add(words)
                yield list(words)
                if (room := room - len(words)) <= 0:
                    break


def teacher_trees(
    path: Path, language: str, python: Path, sentences: Callable[[], Iterable[list[str]]]
) -> Iterator[list[Token]]:
    """The teacher's analyses, in its own scheme. They are kept in `path`, and made only once."""
    if not path.exists():
        text = path.with_suffix(".txt")
        with atomic_text(text) as file:
            file.writelines("\t".join(words) + "\n" for words in sentences())
        script = Path(__file__).with_name("teacher.py")
        subprocess.run([python, script, TEACHERS[language], text, path], check=True)
    for line in read_lines(path):
        yield [
            Token(form, lemma, "_", tag, parse_features(features or "_"), head, relation)
            for form, lemma, tag, features, head, relation in json.loads(line)
        ]
