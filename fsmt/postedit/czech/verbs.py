"""The third person of the present tense, in the other number."""

from collections.abc import Collection

from fsmt.postedit.czech.cells import PLURAL, SINGULAR, Cells

_IRREGULAR = {
    "je": "jsou", "není": "nejsou", "chce": "chtějí", "nechce": "nechtějí", "ví": "vědí",
    "neví": "nevědí", "může": "mohou", "nemůže": "nemohou", "bude": "budou", "nebude": "nebudou",
}  # fmt: skip
_SINGULARS = {plural: singular for singular, plural in _IRREGULAR.items()}
# A verb in -í may be of either number, so it never needs a plural.
_PLURAL_ENDINGS = (("á", "ají"), ("je", "jí"), ("e", "ou"))
_SINGULAR_ENDINGS = (
    ("ují", "uje"),
    ("ají", "á"),
    ("jí", "je"),
    ("ějí", "í"),
    ("ejí", "í"),
    ("ou", "e"),
)


def in_number(form: str, number: Cells, attested: Collection[str]) -> str | None:
    """The form that a verb needs in this number, given its attested forms; None if it has it."""
    if form in _IRREGULAR or form in _SINGULARS:
        return (_IRREGULAR if number == PLURAL else _SINGULARS).get(form)
    for old, new in _SINGULAR_ENDINGS if number == SINGULAR else _PLURAL_ENDINGS:
        other = form.removesuffix(old) + new
        is_regular = old in ("á", "ují") or form.endswith("uje")
        if form.endswith(old) and (is_regular or other in attested):
            return other
    return None
