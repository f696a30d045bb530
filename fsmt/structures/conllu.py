"""Reading and writing CoNLL-U.

A `# line = N` comment ties a sentence to line N of the text it came from, so a line may hold
several sentences. An empty line is written as a sentence of one placeholder token, because
CoNLL-U allows neither an empty sentence nor a comment without one.
"""

import re
from collections.abc import Iterable, Iterator
from os import PathLike

from fsmt.errors import FsmtError
from fsmt.files.limits import MAX_LINE_CHARACTERS
from fsmt.files.stream import LineStream
from fsmt.files.text_files import input_name
from fsmt.structures.conllu_blocks import (
    Block,
    part_sentences,
    sentence_blocks,
    shares_line,
    stated_line,
)
from fsmt.structures.tree import Token, Tree

_Path = str | PathLike[str]
_Sentence = tuple[Block, Tree | FsmtError | None]  # None stands for an empty line

_RANGE_ID = re.compile(r"([0-9]{1,9})-([0-9]{1,9})")
_EMPTY_NODE_ID = re.compile(r"[0-9]+\.[0-9]+")
_EMPTY_LINE_TOKEN = "1\t_\t_\tX\t_\t_\t0\troot\t_\tEmptyLine=Yes"


def read_conllu(path: _Path, encoding: str | None = None) -> Iterator[Tree]:
    """Yield every sentence of a file. Empty nodes and enhanced dependencies are left out."""
    for trees in read_conllu_lines(path, encoding):
        yield from trees


def read_conllu_lines(path: _Path, encoding: str | None = None) -> Iterator[list[Tree]]:
    """Yield the sentences of each line of text. Without `# line` comments a line has one."""
    for _, trees in _lines(_sentences(path, encoding, is_strict=True)):
        assert not isinstance(trees, FsmtError)
        yield trees


def read_conllu_or_errors(
    path: _Path, encoding: str | None = None
) -> Iterator[tuple[int, list[Tree] | FsmtError]]:
    """The same, or an error for a line with a broken sentence, each with where it starts."""
    return _lines(_sentences(path, encoding, is_strict=False))


def _lines(sentences: Iterable[_Sentence]) -> Iterator[tuple[int, list[Tree] | FsmtError]]:
    trees: list[Tree] = []
    error: FsmtError | None = None
    current: int | None = None
    previous: Block = []
    start = 0
    for block, tree in sentences:
        stated, is_broken = stated_line(block), isinstance(tree, FsmtError)
        if start and not shares_line(previous, current, block, stated, is_broken):
            yield start, error or trees
            trees, error, current, start = [], None, None, 0
        previous, start = block, start or block[0][0]
        if current is None:
            current = stated
        if isinstance(tree, FsmtError):
            error = error or tree
        elif tree is not None:
            trees.append(tree)
    if start:
        yield start, error or trees


def format_conllu(tree: Tree) -> str:
    """One sentence, with its `# text` comment and the blank line that ends it."""
    ranges = {first: (last, form) for first, last, form in tree.multiwords}
    rows = [f"# text = {written_text(tree)}"]
    range_end = -1
    for index, token in enumerate(tree.tokens):
        if index in ranges:
            range_end, form = ranges[index]
            misc = _misc(tree.tokens[range_end])
            rows.append(f"{index + 1}-{range_end + 1}\t{form}\t_\t_\t_\t_\t_\t_\t_\t{misc}")
        rows.append(
            f"{index + 1}\t{token.form}\t{token.lemma}\t{token.upos}\t{token.xpos}\t"
            f"{format_features(token.feats)}\t{token.head + 1}\t{token.deprel}\t_\t"
            f"{'_' if index <= range_end else _misc(token)}"
        )
    return "\n".join(rows) + "\n\n"


def format_conllu_line(trees: list[Tree], number: int) -> str:
    """The sentences of line `number` (from 1) of a text, as `read_conllu_lines` reads them."""
    bodies = [format_conllu(tree) for tree in trees] or [f"# text = _\n{_EMPTY_LINE_TOKEN}\n\n"]
    return "".join(
        f"# line = {number}\n# sent_id = {number}-{position}\n{body}"
        for position, body in enumerate(bodies, 1)
    )


def written_tokens(tree: Tree) -> Iterator[tuple[int, int, str]]:
    """Yield (first word, last word, form) for each token as written: "im", not "in dem"."""
    ranges = {multiword[0]: multiword for multiword in tree.multiwords}
    index = 0
    while index < len(tree.tokens):
        written = ranges.get(index) or (index, index, tree.tokens[index].form)
        yield written
        index = written[1] + 1


def written_text(tree: Tree) -> str:
    """The sentence as it was written."""
    return "".join(
        form + " " if tree.tokens[last].space_after else form
        for _, last, form in written_tokens(tree)
    ).rstrip(" ")


def parse_features(column: str) -> dict[str, str]:
    """The FEATS column as a dictionary. A feature without a value has the value "Yes"."""
    if column in ("_", ""):
        return {}
    pairs = (feature.partition("=") for feature in column.split("|"))
    return {name: value or "Yes" for name, _, value in pairs}


def format_features(features: dict[str, str]) -> str:
    """The FEATS column, in the order that CoNLL-U prescribes."""
    return "|".join(f"{name}={features[name]}" for name in sorted(features, key=str.lower)) or "_"


def _misc(token: Token) -> str:
    return "_" if token.space_after else "SpaceAfter=No"


def _sentences(path: _Path, encoding: str | None, is_strict: bool) -> Iterator[_Sentence]:
    name = input_name(path) if str(path) == "-" else path
    lines = LineStream(path, encoding, MAX_LINE_CHARACTERS)
    for block, error in sentence_blocks(lines, name, is_strict):
        tree = None
        rows = [line.rstrip() for _, line in block if line[0] != "#"]
        # Some tools write an empty sentence as comments alone, which need not stop a training.
        is_empty = rows == [_EMPTY_LINE_TOKEN] or (is_strict and not rows)
        if error is None and not is_empty:
            try:
                tree = _parse_block(block, name)
            except FsmtError as raised:
                error = raised
        if error and is_strict:
            raise error
        for part in part_sentences(block) if error else [block]:
            yield part, error or tree


def _parse_block(block: Block, path: _Path) -> Tree:
    tree = Tree([])
    token_lines: list[int] = []
    range_line, range_end, range_misc = 0, -1, "_"
    for number, line in block:
        if line[0] == "#":
            continue
        columns = line.split("\t")
        if len(columns) != 10:
            cause = f"CoNLL-U needs 10 tab-separated columns; this line has {len(columns)}"
            raise FsmtError(cause, path, number)
        if "" in columns:
            cause = f"column {columns.index('') + 1} is empty; write _ for no value"
            raise FsmtError(cause, path, number)
        identifier, form, lemma, upos, xpos, feats, head, deprel, _, misc = columns
        index = len(tree.tokens)
        if identifier == str(index + 1):
            if not head.isdecimal() or len(head) > 9:
                cause = f"head {head[:20]!r} is not a word id; the input must be parsed"
                raise FsmtError(cause, path, number)
            space_after = "SpaceAfter=No" not in (range_misc if index == range_end else misc)
            features = parse_features(feats)
            tree.tokens.append(
                Token(form, lemma, upos, xpos, features, int(head) - 1, deprel, space_after)
            )
            token_lines.append(number)
        elif match := _RANGE_ID.fullmatch(identifier):
            first, last = int(match[1]) - 1, int(match[2]) - 1
            if first != index or first <= range_end or last < first:
                cause = f"range {identifier} must stand just before its words and overlap no other"
                raise FsmtError(cause, path, number)
            tree.multiwords.append((first, last, form))
            range_line, range_end, range_misc = number, last, misc
        elif not _EMPTY_NODE_ID.fullmatch(identifier):
            cause = (
                f"expected word id {index + 1}, not {identifier[:20]!r}; "
                "a blank line ends a sentence"
            )
            raise FsmtError(cause, path, number)
    if range_end >= len(tree.tokens):
        raise FsmtError("this range runs past the last word of its sentence", path, range_line)
    if not tree.tokens:
        raise FsmtError("this sentence has no words", path, block[-1][0])
    _check_heads(tree.tokens, token_lines, path)
    return tree


def _check_heads(tokens: list[Token], lines: list[int], path: _Path) -> None:
    for token, line in zip(tokens, lines, strict=True):
        if token.head >= len(tokens):
            cause = f"head {token.head + 1} is outside this sentence of {len(tokens)} words"
            raise FsmtError(cause, path, line)
    roots = [index for index, token in enumerate(tokens) if token.head < 0]
    if not roots:
        raise FsmtError("no root, so the heads form a cycle; give one word head 0", path, lines[0])
    if len(roots) > 1:
        raise FsmtError("a second root; only one word may have head 0", path, lines[roots[1]])
    first_reached_from = [-1] * len(tokens)
    for start in range(len(tokens)):
        index = start
        while index >= 0 and first_reached_from[index] < 0:
            first_reached_from[index] = start
            index = tokens[index].head
        if index >= 0 and first_reached_from[index] == start:
            cause = f"the heads form a cycle through word {index + 1}; each must lead to the root"
            raise FsmtError(cause, path, lines[index])
