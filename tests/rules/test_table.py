from fsmt.rules.rule import FIELD
from fsmt.rules.table import CommonestRules, RuleTable, write_table


def rule(word, frame="", *own):
    return FIELD.join([f"NOUN {word}", frame, "0", "", "1", "9", "1", "0", "0", *own])


def test_a_limit_spares_the_users_rules_and_does_not_count_those_with_dependents(tmp_path):
    texts = [
        rule("a", "0 OBJ 0 OBJ"),
        rule("b"),
        rule("c"),
        rule("d"),
        rule("e", "", "0", "3"),
        rule("f", "", "2", "3"),
    ]
    write_table(tmp_path / "table", [("x", texts), ("x\t0 OBJ y", texts)], [])
    source = CommonestRules(RuleTable(tmp_path / "table"), 2)
    assert source.lookup("x") == ([*texts[:3], texts[5]], True)


def test_the_filter_hides_no_core_and_no_beginning_of_one(tmp_path):
    keys = sorted(f"w{number}\t0 OBJ a\t1 SPEC b" for number in range(500))
    write_table(tmp_path / "table", [(key, [rule("a")]) for key in keys], [])
    table = RuleTable(tmp_path / "table")
    for key in keys:
        assert table.lookup(key) == ([rule("a")], False)
        assert table.lookup(key.partition("\t")[0]) == ([], True)
        assert table.lookup(key + "c") == ([], False)
