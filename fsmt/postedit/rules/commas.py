"""Commas, which Czech grammar fixes and English sets otherwise."""

from fsmt.postedit.czech.words import word_set
from fsmt.postedit.repair import Repair
from fsmt.postedit.rules.phrases import is_preposition
from fsmt.postedit.sentence import Word

_LINKING_ADVERBS = word_set(
    "nicméně navíc například také mezitím nyní teď dnes nakonec proto tak takže však přesto "
    "naštěstí pak potom poté později dříve ale ovšem naopak celkově konečně včera letos loni "
    "zpočátku jistě ostatně dále často obvykle nedávno zde tady"
)


def fronted_comma(repair: Repair, comma: Word) -> None:
    """No comma follows an adverbial that opens the sentence."""
    after = comma.after
    if comma.form != "," or after is None or not comma.twin:
        return
    if not _opens_subject(comma.twin.after):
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


def _opens_subject(word: Word | None) -> bool:
    while word is not None and word.relation not in ("nsubj", "expl"):
        head = word.head
        word = head if head and head.index > word.index else None
    return word is not None
