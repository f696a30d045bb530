import gzip

import pytest
from helpers import shape

from fsmt.errors import FsmtError
from fsmt.structures.xle.reading import read_xle_lines, read_xle_structures, read_xle_text


def pred(variable, name, number=0):
    return f"eq(attr(var({variable}),'PRED'),semform('{name}',{number},[],[]))"


def has(variable, attribute, value):
    value = f"var({value})" if isinstance(value, int) else f"'{value}'"
    return f"eq(attr(var({variable}),'{attribute}'),{value})"


def fact(*constraints, choices="", equivalences="", text="Some text.", properties=""):
    """The first constraint is on line 2. One without a context always holds."""
    listed = ",\n".join(c if c.startswith("cf(") else f"cf(1,{c})" for c in constraints)
    return (
        f"fstructure('{text}',[{properties}],[{choices}],[{equivalences}],[\n{listed}],"
        "[cf(1,subtree(1,'S',-,2))]).\n"
    )


@pytest.fixture
def read(tmp_path):
    def read(content, encoding=None):
        path = tmp_path / "in.pl"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return [sentence for line in read_xle_structures(path, encoding) for sentence in line]

    return read


def test_groups_are_opened_and_sets_become_dependents(read):
    (found,) = read(
        fact(
            *(pred(0, "bark"), has(0, "SUBJ", 1), has(0, "TNS-ASP", 2), has(2, "TENSE", "past")),
            *(has(0, "CHECK", 8), has(8, "_FRAME", "V"), has(0, "VTYPE", "main")),
            *(pred(1, "dog"), has(1, "SPEC", 3), has(3, "DET", 4), pred(4, "the")),
            *(has(0, "ADJUNCT", 5), "in_set(var(6),var(5))", "in_set(var(7),var(5))"),
            *(pred(6, "often"), pred(7, "here"), has(7, "SEM", 9), has(1, "NSYN", "common")),
            *("in_set('loc',var(9))", "in_set(dir,var(9))", "scopes(var(6),var(7))"),
            *("eq(proj(var(0),'o::'),var(20))", "in_set('Mark',var(20))"),
        )
    )
    assert repr(found.root) == (
        "bark[TENSE=past|VTYPE=main]"
        "(ADJUNCT here[SEM=dir,loc], ADJUNCT often, SUBJ dog[NSYN=common](DET the))"
    )
    assert [node.cat for node in found.nodes] == ["VERB", "X", "X", "NOUN", "DET"]


def test_equalities_merge_matrices_atoms_and_semantic_forms(read):
    (found,) = read(
        fact(
            *(has(0, "PRED", 5), has(0, "SUBJ", 1), has(1, "NUM", 6), has(2, "NUM", 7)),
            *(pred(2, "pro"), has(2, "PRON-FORM", "she"), "eq(var(1),var(2))", "eq(var(7),'sg')"),
            "eq(var(5),semform('sing',1,[var(1)],[]))",
        )
    )
    assert repr(found.root) == "sing(SUBJ she[NUM=sg|PRON-FORM=she])"


def test_the_highest_real_function_is_the_mother_and_the_others_share(read):
    (found,) = read(
        fact(
            *(pred(0, "try"), has(0, "XCOMP", 1), has(0, "SUBJ", 2), has(0, "TOPIC", 3)),
            *(pred(1, "eat"), has(1, "SUBJ", 2), has(1, "OBJ", 3), pred(2, "Kim"), pred(3, "it")),
            has(3, "ABOUT", 0),
        )
    )
    assert shape(found.root) == "try(SUBJ Kim, XCOMP eat(OBJ it))"
    assert {(n.pred, name, other.pred) for n in found.nodes for name, other in n.shared} == {
        ("try", "TOPIC", "it"),
        ("eat", "SUBJ", "Kim"),
        ("it", "ABOUT", "try"),
    }


def test_coordination_is_a_chain_in_the_order_of_the_words(read):
    (found,) = read(
        fact(
            *(f"in_set(var({member}),var(0))" for member in (1, 2, 3, 0)),
            *(pred(1, "ant", 9), pred(2, "cat", 2), pred(3, "bee", 5), pred(4, "the")),
            *(has(0, "COORD-FORM", "or"), has(0, "COORD", "+_"), has(0, "SPEC", 4)),
        )
    )
    assert repr(found.root) == "cat(CONJ bee(CONJ ant(COORD or)), SPEC the)"


def test_fragments_hang_from_the_first(read):
    parts = has(0, "FIRST", 1), has(0, "REST", 2), has(2, "FIRST", 3), has(2, "REST", 2)
    (found,) = read(fact(*parts, pred(1, "dog"), has(3, "TOKEN", "of")))
    assert shape(found.root) == "dog(FIRST of)"


@pytest.mark.parametrize(
    ("selection", "expected"),
    [("", "one(OBJ it)"), (",select(A2,1)", "two"), (",select(B2,1)", "three(OBJ it)")],
)
def test_a_packed_file_gives_its_selected_or_first_reading(read, selection, expected):
    (found,) = read(
        fact(
            f"cf(A1,{pred(0, 'one')})",
            f"cf(and(A2,not(B2)),{pred(0, 'two')})",
            f"cf(B2,{pred(0, 'three')})",
            f"cf(CV_1,{has(0, 'OBJ', 1)})",
            pred(1, "it"),
            choices="choice([A1,A2],1),choice([B1,B2],A2)",
            equivalences="define(CV_1,or(A1,B2))" + selection,
        )
    )
    assert shape(found.root) == expected


def test_quoting_and_comments(read):
    content = "/* it's\n a comment */ % and it's one\n" + fact(
        pred(0, r"l\'a''b\\ 5% ])."), text="Two\nlines."
    )
    assert read(content)[0].root.pred == "l'a'b\\ 5% ])."


@pytest.mark.parametrize(
    ("declared", "actual", "given"),
    [
        ("iso-8859-1", "latin-1", None),
        ("iso-latin-1-dos", "latin-1", None),
        ("utf-8", "utf-16", None),
        ("utf-8", "cp1252", "cp1252"),
        ("utf-8", "utf-8", "cp1252"),
        ("iso-8859-1", "utf-8", "utf-8"),
    ],
)
def test_encodings(read, declared, actual, given):
    content = f"% -*- coding: {declared} -*-\r\n" + fact(pred(0, "Tür"))
    assert read(content.encode(actual), given)[0].root.pred == "Tür"


def test_a_folder_is_read_in_natural_order_and_keeps_failed_parses(tmp_path):
    (tmp_path / "S10.pl").write_text(fact(pred(0, "ten"), text="Ten."))
    (tmp_path / "S2.pl.gz").write_bytes(gzip.compress(fact(pred(0, "two"), text="").encode()))
    (tmp_path / "S3.pl").write_text("")
    (tmp_path / "S4.pl").write_text(fact(text="No parse."))
    (tmp_path / "notes.txt").write_text("Not Prolog.")
    assert list(read_xle_text(tmp_path)) == ["two", "", "", "Ten."]


def test_a_clash_is_named(read, caplog):
    (found,) = read(fact(pred(0, "dog"), has(0, "NUM", "sg"), has(0, "NUM", "pl")))
    assert found.root.features.text == "NUM=sg"
    assert "in.pl, line 4: a value clashes" in caplog.text


def chain(length):
    return fact(*(c for n in range(length) for c in (pred(n, "w"), has(n, "OBJ", n + 1))))


def test_the_deepest_structure_that_is_allowed(read):
    assert len(read(chain(150))[0].nodes) == 150


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("Just some text.", "line 1: unexpected 'Just'"),
        ("\n" + fact(pred(0, "a"))[:-5], "line 2: the file ends inside"),
        ("\n\nfstructure('a,\n[]).", "line 3: a quotation"),
        (fact(pred(0, "a"), "eq(var(0)]"), "line 3: unexpected ']'"),
        ("parse(a).", "line 1: expected fstructure"),
        (fact(pred(0, "a"), "eq(var(0))"), "line 3: eq.* needs two"),
        (fact(pred(0, "a"), "eq(var(0),semform(a))"), "line 3: expected an atom"),
        (fact(f"cf(Z9,{pred(0, 'a')})"), "line 2: the choice Z9 is not declared"),
        (fact(choices="choice([A1],B1),choice([B1],A1)"), "depends on itself"),
        (fact(choices="choice([A1,A2],1)", equivalences="select(A1,1),select(A2,1)"), "no reading"),
        (fact(properties="fsmt_version('2')"), "upgrade fsmt"),
        ("% -*- coding: klingon -*-\n", "unknown coding 'klingon'"),
        pytest.param(chain(151), "line 1: .* more than 150 levels", id="deep structure"),
        pytest.param("f(" * 5000, "line 1: .* more than 200 deep", id="deep term"),
    ],
)
def test_errors_name_file_and_line(read, content, cause):
    with pytest.raises(FsmtError, match=r"in\.pl.*" + cause):
        read(content)


def test_a_folder_without_files_is_refused(tmp_path):
    with pytest.raises(FsmtError, match=r"no \.pl files"):
        list(read_xle_lines(tmp_path))
