"""Pronouns, particles and prepositions that English leads a system to get wrong."""

from fsmt.postedit.czech import agreeing
from fsmt.postedit.czech.cells import NOMINATIVE, VOCATIVE, prefer
from fsmt.postedit.czech.prepositions import spelt_before
from fsmt.postedit.czech.words import word_set
from fsmt.postedit.repair import Repair
from fsmt.postedit.rules.clauses import english_clause
from fsmt.postedit.rules.phrases import agreed_readings, gender_of
from fsmt.postedit.sentence import Word

_SUBJECT_PRONOUNS = word_set("on ona ono oni ony")
_OPENERS = word_set("že když protože pokud")
_NEGATIVES = word_set(
    "ne nikoli nikoliv bez aniž zřídka zřídkakdy stěží sotva málo odmítat odmítnout"
)
_OWNERS = {"my": "i", "your": "you", "his": "he", "her": "she", "their": "they"}
_OWN = agreeing.determiner("svůj")
_YEAR_FORMS = {"v": "roce", "od": "roku", "do": "roku", "z": "roku", "po": "roce", "pro": "rok"}


def vocalised_preposition(repair: Repair, word: Word) -> None:
    """A preposition has its vowel where the next word needs one: "ve vodě", but "v Praze"."""
    after = word.after
    if (
        word.upos != "ADP"
        or word.form == "se"
        or not (after and after.gap and after.text[1:].islower())
    ):
        return
    if after.twin and after.twin.form == after.form and after.text[0].isupper():
        return  # A foreign name's spelling does not tell how it begins.
    if word.text.islower() or repair.line.is_initial(word):
        repair.line.inflect(word, spelt_before(word.form, after.form))


def subject_pronoun(repair: Repair, pronoun: Word) -> None:
    """Czech drops a subject pronoun that nothing stresses."""
    twin, verb = pronoun.twin, pronoun.after
    if pronoun.form not in _SUBJECT_PRONOUNS or not twin or not verb or not verb.is_verb:
        return
    if not twin.relation == pronoun.relation == "nsubj" or twin.children or pronoun.children:
        return
    opens_clause = repair.line.is_initial(pronoun) or (
        pronoun.before and pronoun.before.form in _OPENERS
    )
    if opens_clause and verb.form != "by":
        repair.line.remove(pronoun)


def reflexive_possessive(repair: Repair, word: Word) -> None:
    """An object that belongs to the subject has "svůj"."""
    twin, noun = word.twin, word.head
    if not twin or twin.deprel != "nmod:poss" or word.upos != "DET" or word.lemma == "svůj":
        return
    if noun is None or noun.upos != "NOUN" or not noun.twin or noun.twin is not twin.head:
        return
    verb = noun.twin.head
    if noun.twin.relation != "obj" or verb is None or not verb.twin or noun.head is not verb.twin:
        return
    subject = verb.child("nsubj")
    if subject is None or not _owns(subject, twin) or noun.relation not in ("obj", "obl"):
        return
    if subject.child("nmod:poss") or (subject.upos != "PRON" and noun.lemma.endswith("ní")):
        return  # "Their friendship clouded their judgement", "omitted their publication".
    cells = agreed_readings(repair, noun) & ~(NOMINATIVE | VOCATIVE)
    cells = prefer(cells, gender_of(repair, noun), repair.number(noun), repair.tagged(noun))
    if _OWN and (form := _OWN.form(cells)):
        repair.line.inflect(word, form)


def year(repair: Repair, number: Word) -> None:
    """A year after a preposition needs its noun: "v roce 2011"."""
    before, after = number.before, number.after
    if not (len(number.form) == 4 and "1700" < number.form < "2100" and number.form.isdecimal()):
        return
    if before is None or before.form not in _YEAR_FORMS or not number.twin:
        return
    if number.twin.child("case") and not (after and after.upos == "NOUN" and number.head is after):
        form = _YEAR_FORMS[before.form]
        repair.line.insert(Word(form, "rok", "NOUN", {}, "dep", form), number)


def lost_negation(repair: Repair, verb: Word) -> None:
    """A verb whose English twin has "not" is negated, if nothing near it is negative."""
    clause = english_clause(verb)
    if not verb.is_verb or verb.relation in ("aux", "cop") or clause is None:
        return
    negation = next((c for c in clause.children if c.lemma == "not"), None)
    if negation is None or (negation.after and negation.after.lemma in ("only", "just")):
        return
    if negation.twin or verb.twin is not clause or verb.relation == "advcl":
        return
    words = (verb, *verb.preceding(), *verb.following())
    # "Why don't we go?" is "Co kdybychom šli?", and a wrong negation says the opposite.
    if any(word.form == "?" or word.fused for word in words):
        return
    if any(_is_negative(word) for word in words) or verb.feats.get("VerbForm") == "Inf":
        return
    repair.line.inflect(verb, "není" if verb.form == "je" else "ne" + verb.form)


def _is_negative(word: Word) -> bool:
    if word.feats.get("Polarity") == "Neg" or word.lemma in _NEGATIVES:
        return True
    return word.form.startswith("ne") and word.upos in ("VERB", "AUX", "ADJ", "ADV")


def _owns(subject: Word, possessive: Word) -> bool:
    if subject.upos == "PRON":
        return _OWNERS.get(possessive.form) == subject.form
    return possessive.form == ("their" if subject.feats.get("Number") == "Plur" else "its")
