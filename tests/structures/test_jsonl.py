import json

import pytest
from helpers import INFINITIVE, PRESENT, analysis, structure

from fsmt.errors import FsmtError
from fsmt.structures.jsonl import format_structures, numbered_lines, parse_line, parse_structures


def test_features_and_shared_arguments_survive_writing_and_reading():
    written = analysis(
        "en",
        f"We we PRON 2 nsubj Number=Plur; want want VERB 0 root {PRESENT}; to to PART 4 mark;"
        f"stay stay VERB 2 xcomp {INFINITIVE}",
    ).structure
    (read,) = parse_structures(format_structures([written]))
    assert repr(read.root) == repr(written.root)
    assert read.root.child("XCOMP").shared[0][1] is read.root.child("SUBJ")


def test_identity_ignores_the_order_of_sisters_but_not_their_functions():
    root = structure("see(SUBJ a, OBJ b)").root
    assert root.with_children(root.children[::-1]).identity == root.identity
    assert structure("see(SUBJ b, OBJ a)").root.identity != root.identity


def nested(depth):
    node = {"pred": "a", "cat": "X"}
    for _ in range(depth):
        node = {"pred": "a", "cat": "X", "functions": {"OBJ": [node]}}
    return node


@pytest.mark.parametrize(
    ("sentence", "cause"),
    [
        ({"cat": "X"}, '"pred" is missing'),
        ({"pred": " ", "cat": "X"}, '"pred" is empty'),
        ({"pred": "a", "cat": "X", "features": {"NUM": 1}}, '"NUM" is missing or is not a string'),
        ({"pred": "a", "cat": "X", "functions": {"SUBJ": [{"ref": 4}]}}, "points to no"),
        (nested(200), "levels deep"),
    ],
)
def test_a_faulty_structure_is_reported_with_file_and_line(tmp_path, sentence, cause):
    path = tmp_path / "faulty.jsonl"
    path.write_text("\n" + json.dumps({"version": 1, "sentences": [sentence]}))
    with pytest.raises(FsmtError, match=rf"faulty.jsonl, line 2: .*{cause}"):
        [parse_line(line) for line in numbered_lines(path)]


def test_a_newer_version_is_refused():
    with pytest.raises(FsmtError, match="upgrade"):
        parse_structures('{"version": 2, "sentences": []}')
