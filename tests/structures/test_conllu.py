import gzip
import re

import pytest

from fsmt.errors import FsmtError
from fsmt.structures.conllu import (
    format_conllu,
    format_conllu_line,
    read_conllu,
    read_conllu_lines,
    read_conllu_or_errors,
)
from fsmt.structures.tree import Token, Tree

SENTENCE = """\
# text = Schwimm im See!
1\tSchwimm\tschwimmen\tVERB\t_\tMood=Imp|Number=Sing|NumType=Card\t0\troot\t_\t_
2-3\tim\t_\t_\t_\t_\t_\t_\t_\t_
2\tin\tin\tADP\t_\t_\t4\tcase\t_\t_
3\tdem\tder\tDET\t_\t_\t4\tdet\t_\t_
4\tSee\tSee\tNOUN\tNN\t_\t1\tobl\t_\tSpaceAfter=No
5\t!\t!\tPUNCT\t_\t_\t1\tpunct\t_\t_

"""


def row(identifier, head):
    return f"{identifier}\tword\tword\tX\t_\t_\t{head}\tdep\t_\t_"


def write(tmp_path, text):
    path = tmp_path / "trees.conllu"
    path.write_text(text, encoding="utf-8")
    return path


def word(form):
    return Tree([Token(form, form, deprel="root")])


def test_a_sentence_is_read_and_written_back(tmp_path):
    (tree,) = read_conllu(write(tmp_path, SENTENCE))
    assert [token.head for token in tree.tokens] == [-1, 3, 3, 0, 0]
    assert tree.multiwords == [(1, 2, "im")]
    assert tree.tokens[3] == Token("See", "See", "NOUN", "NN", {}, 0, "obl", False)
    assert format_conllu(tree) == SENTENCE


def test_spacing_after_a_multiword_token_is_on_its_range_line(tmp_path):
    text = SENTENCE.replace("im\t_\t_\t_\t_\t_\t_\t_\t_", "im" + "\t_" * 7 + "\tSpaceAfter=No")
    (tree,) = read_conllu(write(tmp_path, text))
    assert format_conllu(tree) == text.replace("im See", "imSee")


def test_empty_nodes_compression_crlf_and_a_missing_last_blank_line(tmp_path):
    text = "\r\n".join([row(1, 0), row("1.1", "_"), row(2, 1)])
    path = tmp_path / "trees.conllu.gz"
    path.write_bytes(gzip.compress(text.encode()))
    assert [len(tree.tokens) for tree in read_conllu(path)] == [2]


def test_lines_keep_their_sentences_and_empty_lines_survive(tmp_path):
    lines = [[], [word("a"), word("b")], [], [word("_")], [word("#")], [], []]
    text = "".join(format_conllu_line(trees, n) for n, trees in enumerate(lines, 1))
    path = write(tmp_path, text)
    assert list(read_conllu_lines(path)) == lines
    assert [tree.tokens[0].form for tree in read_conllu(path)] == ["a", "b", "_", "#"]


def test_spaces_at_line_ends_change_nothing(tmp_path):
    lines = [[Tree([Token("Ja", "ja", "INTJ", deprel="root", space_after=False)])], []]
    text = "".join(format_conllu_line(trees, number) for number, trees in enumerate(lines, 1))
    (tmp_path / "padded").write_text(text.replace("\n", "  \n"))
    assert list(read_conllu_lines(tmp_path / "padded")) == lines


def test_udpipe_reads_a_file_with_empty_lines():
    from ufal import udpipe

    reader, error = udpipe.InputFormat.newConlluInputFormat(), udpipe.ProcessingError()
    reader.setText(format_conllu_line([word("a")], 1) + format_conllu_line([], 2))
    results = [reader.nextSentence(udpipe.Sentence(), error) for _ in range(3)]
    assert results == [True, True, False]
    assert not error.occurred()


def test_without_line_comments_each_sentence_is_a_line(tmp_path):
    assert [len(trees) for trees in read_conllu_lines(write(tmp_path, SENTENCE * 3))] == [1, 1, 1]


@pytest.mark.parametrize(
    ("rows", "line", "cause"),
    [
        ([row(1, 0), row(2, 3), row(3, 2)], 2, "cycle"),
        ([row(1, 0), row(2, 2)], 2, "cycle"),
        ([row(1, 2), row(2, 1)], 1, "no root"),
        ([row(1, 0), row(2, 0)], 2, "second root"),
        ([row(1, 0), row(2, 7)], 2, "outside"),
        ([row(1, 0), row(2, "_")], 2, "not a word id"),
        ([row(1, -1)], 1, "not a word id"),
        ([row(1, 0), row(3, 1)], 2, "expected word id 2"),
        ([row(1, 0), row(1, 0)], 2, "blank line"),
        ([row(1, 0), row(2, 1).rpartition("\t")[0]], 2, "has 9"),
        ([row(1, 0).replace("word", "", 1)], 1, "column 2 is empty"),
        ([row("1-3", "_"), row(1, 0), row(2, 1)], 1, "past the last word"),
        ([row(1, 0), row("1-2", "_"), row(2, 1)], 2, "just before"),
        ([row("0.1", "_")], 1, "no words"),
    ],
)
def test_faults_name_file_line_and_cause(tmp_path, rows, line, cause):
    path = write(tmp_path, SENTENCE + "\n".join(rows) + "\n")
    with pytest.raises(FsmtError, match=cause) as caught:
        list(read_conllu(path))
    assert (caught.value.path, caught.value.line) == (path, SENTENCE.count("\n") + line)


def test_a_sentence_of_comments_alone_keeps_its_line(tmp_path):
    path = write(tmp_path, f"# newdoc\n\n{SENTENCE}# text =\n\n{SENTENCE}")
    assert [len(trees) for trees in read_conllu_lines(path)] == [1, 0, 1]


DAMAGES = {
    "lost": lambda line: [],
    "blanked": lambda line: [b""],
    "doubled": lambda line: [line, line],
    "after a blank": lambda line: [b"", line],
    "after junk": lambda line: [b"junk", line],
    "junk": lambda line: [b"junk"],
    "first half": lambda line: [line[: len(line) // 2]],
    "second half": lambda line: [line[len(line) // 2 :]],
    "wrapped": lambda line: [line[: len(line) // 2], line[len(line) // 2 :]],
    "undecodable": lambda line: [b"\xe9" + line],
    "spaces for tabs": lambda line: [line.replace(b"\t", b" ")],
}


@pytest.mark.parametrize("damage", DAMAGES)
@pytest.mark.parametrize("comments", ["all", "no line numbers", "none"])
def test_damage_to_any_one_line_shifts_nothing(tmp_path, comments, damage):
    (long,) = read_conllu(write(tmp_path, SENTENCE))
    rows = [row("1-2", "_"), row(1, 0), row(2, 1), row(3, 1)]
    (contracted,) = read_conllu(write(tmp_path, "\n".join(rows)))
    lines = [[long, long], [], [word("a")], [contracted], [word("b"), long, word("c")], [long]]
    text = "".join(format_conllu_line(trees, n) for n, trees in enumerate(lines, 1))
    dropped = {"all": "^$", "no line numbers": "# line.*\n", "none": "#.*\n"}[comments]
    path = write(tmp_path, re.sub(dropped, "", text))
    good, clean = list(read_conllu_lines(path)), path.read_bytes().splitlines()
    for at, line in enumerate(clean[:-1]):
        # Without comments, a lost word can leave no trace, or look like a stray blank line.
        is_alone = not clean[at - 1] and not (clean[at + 1] and clean[at - 3])
        if comments == "none" and damage in ("lost", "blanked") and is_alone:
            continue
        path.write_bytes(b"\n".join([*clean[:at], *DAMAGES[damage](line), *clean[at + 1 :]]))
        read = [trees for _, trees in read_conllu_or_errors(path)]
        assert len(read) == len(good), (at, line)
        # A damaged blank line belongs to two sentences.
        assert sum(a != b for a, b in zip(read, good, strict=True)) <= 1 + (not line), (at, line)
