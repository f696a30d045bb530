"""Reading hand-written rules, in the syntax of the rule dump."""

import json
import logging
import re
from dataclasses import dataclass
from typing import NamedTuple

from fsmt.errors import FsmtError
from fsmt.files.text_files import StrPath, read_lines
from fsmt.rules.listing import STATISTICS
from fsmt.text.normalise import normalise

logger = logging.getLogger(__name__)

MAX_RULE_NODES = 100

_EXAMPLE = "write a rule such as: warten(OBL auf(OBJ X0)) -> await/VERB(OBJ X0)"
_PIECE = re.compile(r'"(?:[^"\\]|\\.)*"|[(),/]|[^\s(),"/]+|"')
_VARIABLE = re.compile(r"X\d+")
_NEVER = re.compile(r"never (?!->|→|[(/])")  # "never -> nie" is a rule for the word.
_STATISTICS = tuple(name + "=" for name in STATISTICS)
_DUMP_LINES = 50  # People do not write so many rules with statistics, or for the same words.
_ARROWS = ("->", "→")


class WrittenNode(NamedTuple):
    """A predicate or a variable. `cat` is empty where none was written."""

    mother: int
    function: str
    pred: str
    cat: str
    is_variable: bool


@dataclass(frozen=True)
class WrittenRule:
    """Both sides in preorder, and where they were read."""

    source: tuple[WrittenNode, ...]
    target: tuple[WrittenNode, ...]
    path: str
    line: int
    forbids: bool = False  # It names a learned rule that must not be used.


def read_rules(path: StrPath, encoding: str | None = None) -> list[WrittenRule]:
    rules, counted = [], 0
    for number, line in enumerate(read_lines(path, encoding), 1):
        text = normalise(line)
        if text and not text.startswith("#"):
            try:
                never = _NEVER.match(text)
                sides = parse_rule(text[never.end() :] if never else text, bool(never))
                rules.append(WrittenRule(*sides, str(path), number, bool(never)))
                counted += " count=" in text
            except FsmtError as error:
                raise error.at(path, number) from None
    if not rules:
        logger.warning("%s: the file has no rules", path)
    forced = [rule.source for rule in rules if not rule.forbids]
    if max(counted, len(forced) - len(set(forced))) >= _DUMP_LINES:
        logger.warning(
            "%s looks like a whole rule dump. --rules forces every line and ignores its "
            "statistics, which makes translations much worse. Keep only the lines that you "
            "changed, or build a model from the list with `fsmt train --rules`",
            path,
        )
    return rules


def parse_rule(
    text: str, forbids: bool = False
) -> tuple[tuple[WrittenNode, ...], tuple[WrittenNode, ...]]:
    """The two sides of a rule. The dump's statistics or a comment may follow it."""
    source, target, _ = split_rule(text, forbids)
    return source, target


def split_rule(
    text: str, forbids: bool = False
) -> tuple[tuple[WrittenNode, ...], tuple[WrittenNode, ...], list[str]]:
    """The two sides of a rule, and the statistics that stand between it and any comment."""
    parser = _Parser(text)
    source = parser.side()
    if parser.peek() not in _ARROWS:
        raise parser.expected("'->'")
    parser.take()
    target = parser.side()
    if parser.peek() and not parser.peek().startswith(("#", *_STATISTICS)):
        raise parser.expected("the end of the rule (quote a predicate that holds a space)")
    _check_variables(source, target)
    for node in target[1:]:
        if not (node.cat or node.is_variable or forbids):
            raise FsmtError(f"{node.pred!r} needs a category, as in {node.pred}/NOUN")
    rest = []
    while parser.peek() and not parser.peek().startswith("#"):
        rest.append(parser.take())
    return source, target, rest


class _Parser:
    """Parses the text of one rule."""

    def __init__(self, text: str) -> None:
        self._pieces: list[str] = _PIECE.findall(text)[::-1]

    def peek(self) -> str:
        return self._pieces[-1] if self._pieces else ""

    def take(self) -> str:
        return self._pieces.pop()

    def expected(self, what: str) -> FsmtError:
        found = repr(self.peek()) if self._pieces else "the end of the line"
        return FsmtError(f"expected {what} but found {found}; {_EXAMPLE}")

    def side(self) -> tuple[WrittenNode, ...]:
        nodes: list[WrittenNode] = []
        self._node(nodes, -1, "")
        return tuple(nodes)

    def _word(self, what: str) -> str:
        if self.peek() in ("", "(", ")", ",", "/", '"'):
            raise self.expected(what)
        return self.take()

    def _node(self, nodes: list[WrittenNode], mother: int, function: str) -> None:
        if len(nodes) == MAX_RULE_NODES:
            raise FsmtError(f"a side has over {MAX_RULE_NODES} nodes; split the rule")
        word = self._word(f"a predicate after the function {function}" if nodes else "a predicate")
        cat = ""
        if self.peek() == "/":
            self.take()
            cat = self._word("a category such as NOUN")
        index, is_variable = len(nodes), bool(_VARIABLE.fullmatch(word))
        nodes.append(WrittenNode(mother, function, _unquoted(word), cat, is_variable))
        if is_variable and (mother < 0 or cat or self.peek() == "("):
            raise FsmtError(f"the variable {word} must be a bare dependent, as in sehen(OBJ X0)")
        if self.peek() == "(":
            while self.take() != ")":
                self._node(nodes, index, self._word("a function such as OBJ"))
                if self.peek() not in (",", ")"):
                    raise self.expected("',' or ')'")


def _unquoted(word: str) -> str:
    try:
        pred = normalise(json.loads(word)) if word.startswith('"') else word
    except ValueError:
        raise FsmtError(f'{word} has a bad escape; write \\\\ for \\ and \\" for "') from None
    if not pred:
        raise FsmtError("a predicate is empty; write a word between the quotation marks")
    return pred


def _check_variables(source: tuple[WrittenNode, ...], target: tuple[WrittenNode, ...]) -> None:
    left, right = ([node.pred for node in side if node.is_variable] for side in (source, target))
    for name in left + right:
        if left.count(name) != 1 or right.count(name) != 1:
            raise FsmtError(f"the variable {name} must stand exactly once on each side")
