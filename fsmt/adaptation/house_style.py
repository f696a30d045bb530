"""How the user's translations write quotations, as an addition to the target grammar."""

import json
import re
import tomllib
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

from fsmt.files.text_files import read_document
from fsmt.text.detokenise import MAX_LABEL_WORDS

_QUOTATION = re.compile(r'(?<!\w)([„“"»«])(\w[^„“”"»«]*)([“”"«»])(?!\w)')
_OLD_STYLE = re.compile(r"(?ms)^\[spelling\.style\]\n.*?(?=^\[|\Z)")
# A habit is learned from this many quotations, if this share of them have it.
_LEAST_EXAMPLES = 10
_LEAST_SHARE = 0.7


def learn_style(lines: Iterable[str], language: str) -> dict[str, object]:
    """The `[spelling.style]` table. Labels, such as names of menus, are told from speech."""
    marks: dict[str, Counter[tuple[str, str]]] = {"quotes": Counter(), "label_quotes": Counter()}
    labels = []
    for line in lines:
        for opening, text, closing in _QUOTATION.findall(line):
            is_label = len(text.split()) <= MAX_LABEL_WORDS and not re.search("[,.?!]", text)
            marks["label_quotes" if is_label else "quotes"][opening, closing] += 1
            labels += [text.split()] * is_label
    style: dict[str, object] = {}
    for name, counts in marks.items():
        for usual, count in counts.most_common(1):
            if _is_habit(count, counts.total()):
                style[name] = list(usual)
    if _is_habit(sum(words[0][0].isupper() for words in labels), len(labels)):
        later = [word for words in labels for word in words[1:] if len(word) > 3]
        is_title = _is_habit(sum(word[0].isupper() for word in later), len(later))
        # In German the capitals are those of nouns, and no sign of a title.
        style["label_capitals"] = "all" if is_title and language != "de" else "first"
    return style


def _is_habit(count: int, total: int) -> bool:
    return count >= max(_LEAST_EXAMPLES, _LEAST_SHARE * total)


def write_styled_grammar(grammar: Path, style: dict[str, object], path: Path) -> None:
    """Copy a grammar file, with this style laid over any that it has."""
    text = read_document(grammar) + "\n"
    style = tomllib.loads(text).get("spelling", {}).get("style", {}) | style
    rows = "".join(
        f"{key} = {json.dumps(value, ensure_ascii=False)}\n" for key, value in style.items()
    )
    path.write_text(f"{_OLD_STYLE.sub('', text)}\n[spelling.style]\n{rows}", encoding="utf-8")
