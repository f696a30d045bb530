"""Foreign names, which systems copy without their Czech endings."""

import re

from fsmt.postedit.czech.cells import ANIMATE, SINGULAR, VOCATIVE, Cells, table
from fsmt.postedit.repair import Repair
from fsmt.postedit.rules.clauses import english_subject
from fsmt.postedit.sentence import Word

_HARD = "0: S1; a: S24; ovi: S36; em: S7"
_SOFT = "0: S1; e: S24; ovi: S36; em: S7"
_IN_A = "a: S1; y: S2; ovi: S36; u: S4; ou: S7"
_DECLENSIONS = (
    (re.compile("(.+[^e]l|.+[bdfgmnprtvw]|.+[^e]k|.+ael|.+iel)"), table(_HARD)),
    (re.compile("(.+[sxzšžčřj]|.+[sc]h)"), table(_SOFT)),
    (re.compile("(.+[bdfgkmnprtv])a"), table(_IN_A)),
)
_MAN = ANIMATE & SINGULAR


def name_case(repair: Repair, name: Word) -> None:
    """A man's name is in the case of the title or name before it: "s panem Snowdenem"."""
    title = name.before
    if title is None or not title.is_noun or not _is_name_after(name, title):
        return
    present, wanted = _male_forms(name).get(name.form), _male_readings(repair, title)
    if present and not present & wanted and (form := copied_name_form(name, wanted)):
        repair.line.inflect(name, form)
        repair.settle(name, wanted)


def copied_name_form(name: Word, cells: Cells) -> str | None:
    """The one form in these cells of a name that was copied from the source."""
    forms = _male_forms(name) if name.text.istitle() else {}
    fitting = [form for form, readings in forms.items() if readings & cells]
    return fitting[0] if name.form in forms and len(fitting) == 1 else None


def feminine_surname(repair: Repair, name: Word) -> None:
    """After "paní", the surname of a subject takes "-ová"."""
    title, twin = name.before, name.twin
    if title is None or title.form not in ("paní", "slečna") or not _is_name_after(name, title):
        return
    is_last = not (name.after and name.after.upos == "PROPN")
    is_copy = twin is not None and name.text == twin.text and name.form[-1] not in "aáeéiíouy"
    if is_last and is_copy and english_subject(name):
        repair.line.inflect(name, name.form + "ová")


def _is_name_after(name: Word, title: Word) -> bool:
    twin = name.twin
    if twin is None or twin.upos != "PROPN" or not name.text.istitle() or name.fused:
        return False
    return title.twin is not None and title.twin.after is twin


def _male_forms(name: Word) -> dict[str, Cells]:
    """The forms of the name as the source spells it."""
    for pattern, endings in _DECLENSIONS:
        if name.twin and (match := pattern.fullmatch(name.twin.form)):
            return {match[1] + ending: cells & _MAN for ending, cells in endings.items()}
    return {}


def _male_readings(repair: Repair, title: Word) -> Cells:
    """The cases of a word that can only be a man's title or name."""
    readings = repair.readings(title)
    if title.upos == "PROPN" and title.twin and title.form != title.twin.form and not readings:
        return _male_forms(title).get(title.form, 0)
    return 0 if readings & ~_MAN else readings & _MAN & ~VOCATIVE
