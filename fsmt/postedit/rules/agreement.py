"""Agreement that the eight rules leave out: predicates, relative pronouns, passives."""

from fsmt.postedit.czech.cells import (
    ACCUSATIVE,
    ANY,
    CASES,
    INSTRUMENTAL,
    NOMINATIVE,
    Cells,
    in_any_case,
    prefer,
    spread,
)
from fsmt.postedit.czech.words import word_set
from fsmt.postedit.repair import Repair
from fsmt.postedit.rules.clauses import (
    finite_cells,
    has_own_person,
    has_rival,
    is_passive,
    is_past,
    predicate_of,
    subject_cells,
)
from fsmt.postedit.rules.depfix import agree_in_gender, agree_in_number
from fsmt.postedit.rules.phrases import (
    agreed_readings,
    cases_after,
    gender_of,
    is_counted,
    is_preposition,
)
from fsmt.postedit.sentence import Word

_PASSIVE_AUXILIARIES = word_set("byl byla bylo byli byly je jsou bude budou být")


def predicate_adjective(repair: Repair, subject: Word) -> None:
    """A passive participle, or an adjective after "být", agrees with the subject."""
    if predicate := predicate_of(subject):
        likeliest = gender_of(repair, subject) & repair.number(subject)
        _agree_adjective(repair, predicate, subject_cells(repair, subject), likeliest)


def relative_pronoun(repair: Repair, pronoun: Word) -> None:
    """The pronoun "který" agrees with the noun that its clause describes, and its verb with it."""
    if pronoun.lemma != "který" or not pronoun.twin or not (before := pronoun.before):
        return
    comma = before.before if is_preposition(before) else before
    noun = _antecedent(pronoun.twin)
    if not comma or comma.form != "," or noun is None or noun.index > comma.index:
        return
    own = repair.readings(pronoun)
    cells = in_any_case(prefer(repair.readings(noun), agreed_readings(repair, noun)))
    likeliest = gender_of(repair, noun) & repair.number(noun)
    is_subject = pronoun.twin.relation == "nsubj" and comma is before
    if not own & cells:
        rivals = (in_any_case(repair.readings(word)) or ANY for word in _nouns_before(comma))
        if any(own & rival for rival in rivals):
            return
        case = NOMINATIVE if is_subject else spread(own, CASES)
        case &= ANY if comma is before else cases_after(before)
        repair.inflect(pronoun, prefer(cells & case, likeliest, ACCUSATIVE))
    subjects = repair.readings(pronoun) & NOMINATIVE
    is_subject &= pronoun.relation == "nsubj" and not is_counted(noun)
    if (
        is_subject
        and pronoun.head
        and subjects & cells
        and not has_rival(repair, pronoun, pronoun.head)
    ):
        _agree(repair, pronoun.head, in_any_case(subjects), likeliest)


def passive_participle(repair: Repair, verb: Word) -> None:
    """An English passive has a passive participle after "být": "byl poslán", not "byl poslal"."""
    twin = verb.twin
    if verb.upos != "VERB" or not is_past(verb) or twin is None or not twin.child("aux:pass"):
        return
    auxiliary = next((w for w in verb.preceding() if w.upos not in ("ADV", "PART")), None)
    if auxiliary is None or auxiliary.lemma != "být" or auxiliary.form not in _PASSIVE_AUXILIARIES:
        return
    if any(word.form in ("by", "se") for word in auxiliary.preceding()):
        return
    cells = (repair.readings(auxiliary) or ANY) & finite_cells(repair, auxiliary)
    passive = repair.lexicon.passive(verb.lemma)
    if passive and (form := passive.form(prefer(cells, repair.readings(verb)))):
        repair.line.inflect(verb, form)


def _agree(repair: Repair, predicate: Word, cells: Cells, likeliest: Cells) -> None:
    agree_in_number(repair, predicate, cells)
    agree_in_gender(repair, predicate, cells, likeliest)
    _agree_adjective(repair, predicate, cells, likeliest)


def _agree_adjective(repair: Repair, predicate: Word, cells: Cells, likeliest: Cells) -> None:
    if not cells or predicate.upos != "ADJ" or not predicate.child("cop", "aux"):
        return
    if has_own_person(predicate) or predicate.child("case"):
        return
    if predicate.after and predicate.after.is_noun and not is_passive(predicate):
        return
    if not repair.readings(predicate) & cells & (NOMINATIVE | INSTRUMENTAL):
        repair.inflect(predicate, prefer(cells, likeliest) & NOMINATIVE)


def _nouns_before(comma: Word) -> list[Word]:
    """What else the clause might describe: the nouns back to the last verb."""
    nouns: list[Word] = []
    for word in comma.preceding():
        if word.is_verb and nouns:
            break
        if word.is_noun or word.upos in ("PRON", "X") or word.lemma in ("ten", "jeden"):
            nouns.append(word)
    return nouns


def _antecedent(english: Word) -> Word | None:
    """The Czech twin of the one noun that an English relative pronoun stands for."""
    clause = english.head
    noun = clause.head.twin if clause and clause.head and clause.relation == "acl" else None
    if noun is None or noun.upos != "NOUN" or noun.child("conj") or noun.relation == "conj":
        return None
    return noun
