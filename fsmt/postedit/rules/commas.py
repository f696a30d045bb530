"""Commas, which Czech grammar fixes and English sets otherwise."""

from fsmt.postedit.repair import Repair
from fsmt.postedit.rules.phrases import is_preposition
from fsmt.postedit.sentence import Word

_SUBORDINATORS = frozenset(("že", "aby", "protože", "zatímco", "ale", "což"))
_LINKING_ADVERBS = frozenset(
    [
        "nicméně",
        "navíc",
        "například",
        "také",
        "mezitím",
        "nyní",
        "teď",
        "dnes",
        "nakonec",
        "proto",
        "tak",
        "takže",
        "však",
        "přesto",
        "samozřejmě",
        "bohužel",
        "naštěstí",
        "pak",
        "potom",
        "poté",
        "později",
        "dříve",
        "ale",
        "ovšem",
        "naopak",
        "celkově",
        "konečně",
        "včera",
        "letos",
        "loni",
        "zpočátku",
        "jistě",
        "ostatně",
        "dále",
        "často",
        "obvykle",
        "nedávno",
        "zde",
        "tady",
    ]
)


def fronted_comma(repair: Repair, comma: Word) -> None:
    """No comma follows an adverbial that opens the sentence."""
    after = comma.after
    if comma.form != "," or after is None or not comma.twin:
        return
    phrase = [word for word in comma.preceding() if word.form not in '"„']
    if not phrase or any(w.is_verb or w.upos in ("PUNCT", "SCONJ") for w in phrase):
        return
    if phrase[-1].form in ("a", "ale") and len(phrase) > 1:
        phrase.pop()
    if not (
        is_preposition(phrase[-1]) or (len(phrase) == 1 and phrase[0].form in _LINKING_ADVERBS)
    ):
        return
    clause = []
    for word in comma.following():
        if word.form in (",", ":", "-", "–"):
            break
        clause.append(word)
    opens_clause = any(
        w.upos in ("SCONJ", "CCONJ") or w.feats.get("PronType") in ("Rel", "Int") or w.fused
        or w.form in ("kde", "kdy", "jak", "co", "proč")
        for w in clause[: 2 if after.upos in ("ADP", "ADV", "PART") else 1]
    )  # fmt: skip
    if not opens_clause and any(w.is_verb and w.feats.get("VerbForm") != "Inf" for w in clause):
        repair.line.remove(comma)


def clause_comma(repair: Repair, word: Word) -> None:
    """A comma comes before "že", "který" and their like."""
    if (word.form not in _SUBORDINATORS and word.lemma != "který") or word.form == "ale":
        return
    first = word.before if word.before and word.before.upos == "ADP" else word
    before = first.before
    if before is None or first.opens_sentence or not first.gap:
        return
    if before.is_noun or (before.upos == "VERB" and word.lemma != "který"):
        repair.line.insert(Word(",", ",", "PUNCT", {}, "punct", ","), first)
