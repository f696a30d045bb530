"""New German sentences made from vetted trees, for what the teacher's text seldom shows.

They are commands, labels in the infinitive, rare persons and moods, and names of all kinds.
"""

import random
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from german_lexicon import MODALS, Lexicon, Reading, Tag, tag
from tree_editing import dependents, rearranged, without

from fsmt.structures.tree import Token

# Names that are also common nouns or adjectives, which only the sentence can tell from those.
_SURNAMES = """Koch Fischer Müller Schneider Weber Bauer Richter Wolf Klein Schwarz Braun Lange
Fuchs Vogel Jäger König Kaiser Winter Sommer Stein Berg Graf Hahn Engel Kraft Roth Jung Schäfer Bach
Busch Zimmermann Kaufmann Kohl Baum Brand Frank Weiß Groß Ritter Adler Hammer Kern
Wald Mohr""".split()  # noqa: SIM905
_TOWNS = """Essen Halle Hof Münster Siegen Gießen Weiden Bergen Hagen Singen Kiel Aue Burg Zug Brühl
Leer Norden Lage Waren Forst Regen Baden Wangen Horn Linz Bern""".split()  # noqa: SIM905
# Without an article these are nearly always the town, unlike "nach Norden" or "bei Regen".
_SURE_TOWNS = ("Essen", "Essen", "Halle", "Hof", "Münster", "Siegen", "Gießen", "Weiden", "Kiel")
_STOCK_NAMES = ("Tom", "Maria", "Mary")
_STOCK_PLACES = ("Boston", "Australien", "Japan", "Tokio")
_LONGEST = 16

Sentence = list[Token]


class Variation:
    """Varies short sentences, with the lexicon's verb forms and the names that `sentences` hold."""

    def __init__(self, lexicon: Lexicon, sentences: Sequence[Sentence]) -> None:
        self._random = random.Random(1)
        self._verb_forms: dict[tuple[str, Tag], list[str]] = defaultdict(list)
        for form, readings in lexicon.entries.items():
            for lemma, word_tag in readings:
                if word_tag.stts[0] == "V" and "ß" not in form.replace("ß", "", "ß" in lemma):
                    self._verb_forms[lemma, word_tag].append(form)
        self._namesakes: dict[tuple[str, str], list[str]] = defaultdict(list)
        for form in dict.fromkeys(_SURNAMES + _TOWNS):
            for lemma, word_tag in lexicon.entries.get(form, ()):
                features = dict(word_tag.features)
                if lemma == form and word_tag.upos == "NOUN" and features.get("Number") == "Sing":
                    self._namesakes[word_tag.xpos, features.get("Gender", "")].append(form)
        pairs = Counter(
            (words[token.head].form, token.form)
            for words in sentences
            for index, token in enumerate(words)
            if token.deprel == "flat" and token.head == index - 1
            if token.upos == words[token.head].upos == "PROPN" and token.form.istitle()
        )
        uses = Counter(first for first, _ in pairs)
        self._first_names = sorted(name for name in uses if uses[name] > 1 and name.isalpha())
        self._surnames = sorted({last for _, last in pairs if last.isalpha()})

    def renamed(self, words: Sentence) -> Sentence:
        """The sentence, mostly with other names in place of the few that Tatoeba repeats."""
        draw, choose = self._random.random, self._random.choice
        for index in reversed(range(len(words))):
            token = words[index]
            if token.form in _STOCK_PLACES and draw() < 0.6:
                token.form = choose(_TOWNS if draw() < 0.6 else self._surnames or _TOWNS)
            is_genitive = token.form[:-1] in _STOCK_NAMES and token.form[-1] == "s"
            if not (is_genitive or token.form in _STOCK_NAMES) or draw() < 0.2:
                continue
            token.form, kind = choose(self._first_names or _STOCK_NAMES), draw()
            surname = choose(_SURNAMES if draw() < 0.4 else self._surnames or _SURNAMES)
            if kind < 0.3:
                last = replace(token, form=surname, head=index, deprel="flat")
                order = [*range(index + 1), len(words), *range(index + 1, len(words))]
                words = rearranged([*words, last], order)
                token = words[index + 1]
            elif kind < 0.36:
                title = Token(choose(("Herr", "Frau")), head=index, deprel="compound")
                gender = "Masc" if title.form == "Herr" else "Fem"
                case = token.feats.get("Case", "Nom")
                _inflect(
                    title, title.form, Reading(title.form, tag(f"NOUN NN Sing {gender} {case}"))
                )
                token.form = surname
                order = [*range(index), len(words), *range(index, len(words))]
                words = rearranged([*words, title], order)
                token = words[index + 1]
            elif kind < 0.45:
                token.form = surname
            token.form += "s" * (is_genitive and token.form[-1] not in "sßxz")
        return words

    def namesakes(self, words: Sentence) -> Iterator[Sentence]:
        """Variants with a word that is both name and noun: "in Essen", but "das Essen"."""
        for index, token in enumerate(words if len(words) <= _LONGEST else ()):
            below = [other for other in words if other.head == index]
            forms: Sequence[str] = ()
            if token.upos == "PROPN" and [t.lemma for t in below] in (["in"], ["nach"], ["aus"]):
                forms = _SURE_TOWNS
            elif (
                token.upos == "NOUN"
                and token.feats.get("Number") == "Sing"
                and any(other.deprel.startswith("det") for other in below)
                and self._random.random() < (0.4 if token.deprel == "nsubj" else 0.1)
            ):
                forms = self._namesakes[token.xpos, token.feats.get("Gender", "")]
            elif _is_bare_neuter(token, below):
                forms = ("Essen",)  # The one town that is a mass noun too.
            if forms:
                varied = rearranged(words, range(len(words)))
                varied[index].form = varied[index].lemma = self._random.choice(forms)
                yield varied

    def variants(self, words: Sentence) -> Iterator[Sentence]:
        """Some variants of a clause that opens with a simple subject and its finite verb."""
        if not 3 < len(words) <= _LONGEST or words[0].deprel != "nsubj" or dependents(words, 0):
            return
        root = words[0].head
        verb = words[1]
        is_plain = not any("Reflex" in t.feats or t.deprel in ("conj", "ccomp") for t in words)
        if not (is_plain and verb.xpos.endswith("FIN") and words[root].head < 0):
            return
        draw = self._random.random()
        if (
            root == 1
            and verb.xpos == "VVFIN"
            and dependents(words, 1, "obj", "compound:prt", "obl")
        ):
            yield from self._command(words) if draw < 0.7 else ()
        elif verb.lemma in MODALS and words[root].xpos == "VVINF" and root == len(words) - 2:
            yield self._label(words, root)
        if draw > 0.7:
            yield from self._in_other_person(words)

    def _command(self, words: Sentence) -> Iterator[Sentence]:
        number = "Sing" if self._random.random() < 0.75 else "Plur"
        command = rearranged(words, range(1, len(words)))
        if self._conjugate(command[0], tag(f"VERB VVIMP Fin Imp 2 {number}")):
            command[0].form = command[0].form.capitalize()
            if command[-1].form == ".":
                command[-1].form = self._random.choice(".!")
            yield command

    def _label(self, words: Sentence, root: int) -> Sentence:
        articles = [index for index, token in enumerate(words) if token.xpos.startswith("ART")]
        pronouns = [index for index, token in enumerate(words) if token.upos == "PRON"]
        label = without(words, {0, 1, len(words) - 1, *articles[:1], *pronouns})
        label[0].form = label[0].form[0].upper() + label[0].form[1:]
        return label

    def _in_other_person(self, words: Sentence) -> Iterator[Sentence]:
        """The clause with "du" or "ihr", in any tense and mood, as a statement or a question."""
        choose = self._random.choice
        pronoun, number = choose((("du", "Sing"), ("ihr", "Plur")))
        tense = choose(("Pres Indic", "Past Indic", "Past Sub", "Past Sub"))
        is_question = words[-1].form == "." and self._random.random() < 0.5
        varied = rearranged(words, [*((1, 0) if is_question else (0, 1)), *range(2, len(words))])
        subject, verb = varied[is_question], varied[not is_question]
        if self._conjugate(verb, tag(f"{verb.upos} {verb.xpos} Fin 2 {number} {tense}")):
            _inflect(subject, pronoun, Reading(pronoun, tag(f"PRON PPER Prs 2 {number} Nom")))
            varied[0].form = varied[0].form.capitalize()
            varied[-1].form = "?" if is_question else varied[-1].form
            yield varied

    def _conjugate(self, verb: Token, word_tag: Tag) -> bool:
        forms = self._verb_forms.get((verb.lemma, word_tag))
        if forms:
            _inflect(verb, self._random.choice(forms), Reading(verb.lemma, word_tag))
        return bool(forms)


def _is_bare_neuter(token: Token, below: Sentence) -> bool:
    """A noun such as "Wasser" in "Sie gaben uns Wasser", but not after "in" or "aus"."""
    return (
        token.xpos in ("NN.Nom", "NN.Acc", "NN.Dat")
        and (token.feats.get("Gender"), token.feats.get("Number")) == ("Neut", "Sing")
        and token.deprel in ("obj", "obl", "conj", "nsubj")
        and not any(t.deprel.startswith(("det", "num")) or t.lemma in ("in", "aus") for t in below)
    )


def _inflect(token: Token, form: str, reading: Reading) -> None:
    token.form, token.lemma, token.upos = form, reading.lemma, reading.tag.upos
    token.xpos, token.feats = reading.tag.xpos, dict(reading.tag.features)
