from helpers import shape, structure

from fsmt.structures.fstructure import ROOT, Features, FStructure, Node
from fsmt.structures.xle.reading import read_xle_lines
from fsmt.structures.xle.writing import FILE_HEADER, Sentence, format_xle_line


def described(lines):
    def nodes(found):
        def shared(node):
            return sorted((name, found.nodes.index(other)) for name, other in node.shared)

        return [
            (n.pred, n.cat, n.function, n.features.values, len(n.children), shared(n))
            for n in found.nodes
        ]

    return [[(text, nodes(found)) for text, found in line] for line in lines]


def assert_survives(lines, folder):
    path = folder / "written.pl"
    path.write_text(FILE_HEADER + "".join(map(format_xle_line, lines)), encoding="utf-8")
    assert described(read_xle_lines(path)) == described(lines)


def test_own_structures_survive(tmp_path):
    wants = structure(
        "want/VERB[END=?|OPEN=„|CLOSE=']"
        "(SUBJ dog, XCOMP go/VERB(OBL to/ADP, OBL by/ADP, ADJUNCT now/ADV[SET-OFF=,]))"
    )
    wants.root.child("XCOMP").shared = (("SUBJ", wants.root.child("SUBJ")),)
    # The shared edge is the higher one, and the last makes a cycle.
    deep = structure("say(COMP eat(OBJ it[MARK=x](MARK as)))")
    deep.root.shared = (("OBJ", deep.nodes[2]),)
    deep.nodes[3].shared = (("ABOUT", deep.root),)
    odd = FStructure(Node("it's \\ 5% ]).", "SYM", Features({}), ROOT, []))
    two = [Sentence("Does it?", wants), Sentence("It's \\ so.", odd)]
    assert_survives([[], two, [], [], [Sentence("Deep.", deep)], []], tmp_path)


def test_constraints_are_written_as_xle_does():
    text = format_xle_line([Sentence("", structure("run/VERB(SUBJ dog, ADJUNCT now)"))])
    assert "cf(1,eq(attr(var(0),'PRED'),semform('run',0,[var(2)],[])))" in text
    assert "cf(1,eq(attr(var(0),'ADJUNCT'),var(3))),\n\tcf(1,in_set(var(1),var(3)))" in text


def test_files_written_by_xle_read_and_survive(data_folder, tmp_path, caplog):
    lines = list(read_xle_lines(data_folder / "xle"))
    assert [len(line) for line in lines] == [1] * 17
    assert not caplog.records
    packed = lines[13][0].structure
    assert shape(packed.root).startswith("see(OBJ monkey(ADJUNCT with(OBJ telescope")
    assert_survives(lines, tmp_path)
