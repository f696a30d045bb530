"""The part of Prolog that XLE writes: facts made of atoms, variables, lists and terms."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from typing import Final, NamedTuple, TypeAlias

from fsmt.errors import FsmtError
from fsmt.files.limits import MAX_LINE_CHARACTERS

MAX_TERM_DEPTH: Final = 200


class Variable(NamedTuple):
    """A Prolog variable."""

    name: str


class Term(NamedTuple):
    """A compound Prolog term, with the line on which it starts."""

    name: str
    arguments: "list[Value]"
    line: int


# Numbers are read as atoms: the format never tells 3 from '3'.
Value: TypeAlias = "str | Variable | Term | list[Value]"

_LIST: Final = "["
_TOKEN: Final = re.compile(
    r"""\s*+(?:
        (?P<mark>[\[\]),.])
      | (?P<comment>%.*|/\*(?s:.*?)\*/)
      | (?P<variable>[A-Z_]\w*)
      | (?P<atom>'(?:[^'\\]|\\(?s:.)|'')*+'|-?[0-9]+(?:\.[0-9]+)?|\w+|[-+])(?P<functor>\s*\()?
      | (?P<unfinished>'|/\*)
      | (?P<other>\S)
    )""",
    re.VERBOSE,
)
_ESCAPE: Final = re.compile(r"''|\\(.)", re.DOTALL)
_ESCAPED: Final = {"n": "\n", "t": "\t", "r": "\r", "\n": "", "\\": "\\", "'": "'", '"': '"'}
_ESCAPES: Final = str.maketrans({"\\": r"\\", "'": r"\'", "\n": r"\n", "\t": r"\t", "\r": r"\r"})
# How far to look for the end of a quoted atom or a comment.
_MAX_TOKEN_LINES: Final = 1000


def quote(text: str) -> str:
    return f"'{text.translate(_ESCAPES)}'"


def read_facts(lines: Iterable[str], name: str, first_line: int = 1) -> Iterator[Term]:
    """Yield each fact as soon as its full stop is read. `name` is what errors call the input."""
    fact: list[Value] = []
    unclosed: list[Term] = []
    members = fact
    after_value = False
    for kind, text, line in _tokens(lines, name, first_line):
        if kind != "mark" or text == _LIST:
            if after_value or kind == "other" or not (unclosed or kind == "functor"):
                raise _unexpected(text, name, line)
            after_value = kind in ("atom", "variable")
            if after_value:
                members.append(Variable(text) if kind == "variable" else _unquote(text))
                continue
            if len(unclosed) == MAX_TERM_DEPTH:
                raise FsmtError(f"terms are nested more than {MAX_TERM_DEPTH} deep", name, line)
            term = Term(_unquote(text), [], line)
            members.append(term.arguments if kind == "mark" else term)
            unclosed.append(term)
            members = term.arguments
        elif text == "," and after_value and unclosed:
            after_value = False
        elif unclosed and text == ("]" if unclosed[-1].name == _LIST else ")"):
            unclosed.pop()
            members, after_value = unclosed[-1].arguments if unclosed else fact, True
        elif text == "." and not unclosed and fact and isinstance(whole := fact.pop(), Term):
            yield whole
            after_value = False
        else:
            raise _unexpected(text, name, line)
    if fact and isinstance(fact[0], Term):
        cause = "the file ends inside the fact that starts here; it is cut short, so copy it again"
        raise FsmtError(cause, name, fact[0].line)


def _tokens(lines: Iterable[str], name: str, first_line: int) -> Iterator[tuple[str, str, int]]:
    pending, start = "", 0
    for number, line in enumerate(lines, first_line):
        text, start = (f"{pending}\n{line}", start) if pending else (line, number)
        pending = ""
        for match in _TOKEN.finditer(text.rstrip()):
            kind = str(match.lastgroup)
            if kind == "unfinished":
                pending = text[match.start(kind) :]
                break
            if kind != "comment":
                yield kind, match["atom" if kind == "functor" else kind], start
            start = number
        if number - start > _MAX_TOKEN_LINES or len(pending) > MAX_LINE_CHARACTERS:
            break
    if pending:
        raise FsmtError("a quotation or comment starts here and never ends; close it", name, start)


def _unquote(atom: str) -> str:
    if atom[0] != "'":
        return atom
    text = _ESCAPE.sub(lambda match: _ESCAPED.get(match[1] or "'", match[0]), atom[1:-1])
    return unicodedata.normalize("NFC", text)


def _unexpected(text: str, name: str, line: int) -> FsmtError:
    cause = f"unexpected {text[:30]!r}; give f-structures in XLE's Prolog format"
    return FsmtError(cause, name, line)
