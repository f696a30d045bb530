"""Pronouns, particles and prepositions that English leads a system to get wrong."""

from fsmt.postedit.czech import agreeing
from fsmt.postedit.czech.cells import NOMINATIVE, VOCATIVE, prefer
from fsmt.postedit.czech.prepositions import spelt_before
from fsmt.postedit.repair import Repair
from fsmt.postedit.rules.clauses import english_clause
from fsmt.postedit.rules.phrases import agreed_readings, gender_of
from fsmt.postedit.sentence import Word

_SUBJECT_PRONOUNS = frozenset(("on", "ona", "ono", "oni", "ony", "já", "my", "vy"))
_OWNERS = {"my": "i", "our": "we", "your": "you", "his": "he", "her": "she", "their": "they"}
_OWN = agreeing.determiner("svůj")
_YEAR_FORMS = {
    "v": "roce",
    "od": "roku",
    "do": "roku",
    "z": "roku",
    "po": "roce",
    "pro": "rok",
    "před": "rokem",
}
_MONTHS = frozenset(
    [
        "ledna",
        "února",
        "března",
        "dubna",
        "května",
        "června",
        "července",
        "srpna",
        "září",
        "října",
        "listopadu",
        "prosince",
    ]
)


def vocalised_preposition(repair: Repair, word: Word) -> None:
    """ "Ve vodě", but "v Praze"."""
    after = word.after
    if word.upos == "ADP" and after and after.text[1:].islower() and after.gap:
        if word.form != "se" and (word.text.islower() or repair.line.is_initial(word)):
            repair.line.inflect(word, spelt_before(word.form, after.form))


def subject_pronoun(repair: Repair, pronoun: Word) -> None:
    """Czech drops a subject pronoun that nothing stresses."""
    twin, after = pronoun.twin, pronoun.after
    if pronoun.form not in _SUBJECT_PRONOUNS or not twin or twin.relation != "nsubj" or not after:
        return
    if twin.children or pronoun.children or pronoun.fused or pronoun.relation != "nsubj":
        return
    is_clitic = after.form in ("se", "si") or (after.relation == "aux" and after.lemma == "být")
    if pronoun.form[0] == "o" and after.is_verb and not is_clitic:
        repair.line.remove(pronoun)


def reflexive_possessive(repair: Repair, word: Word) -> None:
    """What belongs to the subject is "svůj"."""
    twin, noun = word.twin, word.head
    if not twin or twin.deprel != "nmod:poss" or word.upos != "DET" or word.lemma == "svůj":
        return
    if noun is None or noun.upos != "NOUN" or noun.twin is not twin.head or not twin.head:
        return
    verb = twin.head.head
    if twin.head.relation not in ("obj", "obl") or verb is None or not verb.twin:
        return
    subject = _english_subject(verb)
    if subject is None or not _owns(subject, twin) or noun.head is not verb.twin:
        return
    cells = agreed_readings(repair, noun) & ~(NOMINATIVE | VOCATIVE)
    cells = prefer(cells, gender_of(repair, noun), repair.number(noun), repair.tagged(noun))
    assert _OWN is not None
    if noun.relation in ("obj", "obl") and (form := _OWN.form(cells)):
        repair.line.inflect(word, form)


def year(repair: Repair, number: Word) -> None:
    """ "In 2011" is "v roce 2011"."""
    before, after = number.before, number.after
    if not (len(number.form) == 4 and "1700" < number.form < "2100" and number.form.isdecimal()):
        return
    if before is None or before.form not in _YEAR_FORMS or not number.twin:
        return
    if number.twin.child("case") and not (after and after.upos == "NOUN" and number.head is after):
        form = _YEAR_FORMS[before.form]
        repair.line.insert(Word(form, "rok", "NOUN", {}, "dep", form), number)


def ordinal_date(repair: Repair, day: Word) -> None:
    """The day of a month is an ordinal: "17. listopadu"."""
    if day.form.isdecimal() and len(day.form) < 3 and day.after and day.after.form in _MONTHS:
        repair.line.respell(day, day.text + ".")


def lost_negation(repair: Repair, verb: Word) -> None:
    """A verb whose English twin has "not" is negated, if nothing near it is negative."""
    clause = english_clause(verb)
    if not verb.is_verb or verb.relation in ("aux", "cop") or clause is None:
        return
    negation = next((c for c in clause.children if c.lemma in ("not", "never")), None)
    if negation is None or (negation.after and negation.after.lemma in ("only", "just")):
        return
    words = (verb, *verb.preceding(), *verb.following())
    if any(_is_negative(word) for word in words) or verb.feats.get("VerbForm") == "Inf":
        return
    repair.line.inflect(verb, "není" if verb.form == "je" else "ne" + verb.form)


def _is_negative(word: Word) -> bool:
    if word.feats.get("Polarity") == "Neg" or word.form in (
        "ne",
        "nikoli",
        "nikoliv",
        "bez",
        "aniž",
    ):
        return True
    return word.form.startswith("ne") and word.upos in ("VERB", "AUX", "ADJ", "ADV")


def _english_subject(verb: Word) -> Word | None:
    while not (subject := verb.child("nsubj")) and verb.relation in ("xcomp", "conj") and verb.head:
        if verb.relation == "xcomp" and verb.head.child("obj", "iobj"):
            return None
        verb = verb.head
    return subject


def _owns(subject: Word, possessive: Word) -> bool:
    if subject.upos == "PRON":
        return _OWNERS.get(possessive.form) == subject.form
    is_plural = subject.feats.get("Number") == "Plur"
    return possessive.form == "their" if is_plural else possessive.form in ("its", "his", "her")
