import json

import pytest

SOURCE = "Some people came later.\n\nThe house is small.\nFish live in water.\n"
OUTPUT = "Někteří lidé přišel později.\n\nDům  je malý .\nRyby žijí v vodě.\n"
REPAIRED = "Někteří lidé přišli později.\n\nDům  je malý .\nRyby žijí ve vodě.\n"


@pytest.fixture
def write(tmp_path):
    def write(name, text):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return write


@pytest.fixture
def command(write):
    return ("postedit", "--pair", "en-cs", "--source", write("a.en", SOURCE), write("a.cs", OUTPUT))


def test_repairs_and_logs(run, command, tmp_path):
    assert run(*command, "--jobs", 2, "--log", tmp_path / "log")[:2] == (0, REPAIRED)
    assert (tmp_path / "log").read_text("utf-8").splitlines() == [
        "line\trule\tbefore\tafter",
        "1\tSubjPP\tpřišel\tpřišli",
        "4\tVocalise\tv\tve",
    ]


def test_the_diff_shows_changed_lines(run, command):
    plain = run(*command, "--diff", "--disable", "grammar,typography")[1]
    assert plain == "1\tSubjPP\tNěkteří lidé [-přišel-] {+přišli+} později.\n"
    assert "\x1b[32mpřišli\x1b[0m" in run(*command, "--diff", "--colour", "always")[1]


def test_files_of_different_lengths_are_refused_with_both_counts(run, command, write):
    status, output, error = run(*command[:-1], write("short.cs", "Ahoj.\n"))
    assert (status, output) == (2, "")
    assert "has 1 line but" in error and "has 4" in error


def test_an_unknown_rule_is_refused_with_the_choices(run, command):
    status, _, error = run(*command, "--disable", "Nothing")
    assert status == 2 and "SubjPP" in error


def test_valency_is_trained_and_tuned_on_a_users_corpus(run, write, tmp_path):
    things = {"schools": "školy", "books": "knihy", "cars": "auta", "roads": "silnice"}
    spenders = {"The government": "Vláda", "The company": "Firma", "My sister": "Moje sestra"}
    pairs = [(a, b, c, d) for a, b in spenders.items() for c, d in things.items()]
    source = write("b.en", "".join(f"{a} spends on {c}.\n" for a, _, c, _ in pairs))
    target = write("b.cs", "".join(f"{b} utrácí za {d}.\n" for _, b, _, d in pairs))
    output = write("c.cs", "".join(f"{b} utrácí {d}.\n" for _, b, _, d in pairs))
    model = tmp_path / "model"
    training = ("train-valency", "--source", source, "--target", target, "--out", model)
    assert run(*training, "--dev-source", source)[0] == 2
    assert run(*training, "--min-count", 99)[0] == 2
    dev = ("--dev-source", source, "--dev-output", output, "--dev-target", target)
    assert run(*training, *dev, "--min-count", 4)[0] == 0
    thresholds = json.loads((model / "manifest.json").read_text("utf-8"))["settings"]["thresholds"]
    assert thresholds["add 1"] is not None
    assert run("postedit", "--model", model, "--source", source, output)[1] == target.read_text(
        "utf-8"
    )
