import networkx

from fsmt.structures.fstructure import NO_FEATURES, Features, FStructure, Node
from fsmt.structures.graphml import format_graphml


def control(name="Ann"):
    """Ann wants to sleep."""
    subject = Node(name, "PROPN", NO_FEATURES, "SUBJ", [])
    sleep = Node("sleep", "VERB", NO_FEATURES, "XCOMP", [])
    sleep.shared = (("SUBJ", subject),)
    return FStructure(Node("want", "VERB", Features({"TENSE": "pres"}), "ROOT", [subject, sleep]))


def test_a_shared_argument_has_two_mothers():
    graph = control().to_networkx()
    assert graph.nodes[0] == {"pred": "want", "cat": "VERB", "TENSE": "pres"}
    assert list(graph.in_edges(1, data=True)) == [
        (0, 1, {"function": "SUBJ", "shared": False}),
        (2, 1, {"function": "SUBJ", "shared": True}),
    ]


def test_graphml_keeps_the_lines_apart_and_text_as_text():
    graph = networkx.parse_graphml(format_graphml([[control()], [], [control("<b>&ö\x01")] * 2]))
    assert networkx.number_weakly_connected_components(graph) == 3
    assert graph.nodes["3.2.1"] == {"pred": "<b>&ö\ufffd", "cat": "PROPN", "line": 3, "sentence": 2}


def test_the_command_writes_graphml(run, tmp_path):
    (tmp_path / "trees").write_text("1\tGo\tgo\tVERB\t_\t_\t0\troot\t_\t_\n\n")
    options = ("--lang", "en", "--input-format", "conllu", "--to", "graphml")
    output = run("parse", *options, tmp_path / "trees")[1]
    assert networkx.parse_graphml(output).nodes["1.1.0"]["pred"] == "go"
