"""Showing the changes to a line: as rows of a log, or marked in the text."""

from difflib import SequenceMatcher

from fsmt.postedit.editing import Edited

LOG_HEADER = "line\trule\tbefore\tafter\n"

_COLOURS = ("\x1b[31;9m{}\x1b[0m", "\x1b[32m{}\x1b[0m")
_BRACKETS = ("[-{}-]", "{{+{}+}}")


def format_log(number: int, edited: Edited) -> str:
    rows = ((str(number), change.rule, change.before, change.after) for change in edited.changes)
    return "".join("\t".join(field.replace("\t", " ") for field in row) + "\n" for row in rows)


def format_diff(number: int, original: str, edited: Edited, in_colour: bool) -> str:
    """The line's number, its rules, and its words as removed and added; nothing if unchanged."""
    if not edited.changes:
        return ""
    old, new = original.split(" "), edited.text.split(" ")
    removed, added = _COLOURS if in_colour else _BRACKETS
    pieces = []
    for action, i, i_end, j, j_end in SequenceMatcher(None, old, new, False).get_opcodes():
        before, after = " ".join(old[i:i_end]), " ".join(new[j:j_end])
        if action == "equal":
            pieces.append(before)
        else:
            marked = ((removed, before), (added, after))
            pieces += [style.format(text) for style, text in marked if text]
    rules = ", ".join(dict.fromkeys(change.rule for change in edited.changes))
    return f"{number}\t{rules}\t{' '.join(pieces)}\n"
