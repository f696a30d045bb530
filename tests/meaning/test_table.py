import pytest

from fsmt.corrections.proper_names import NameTable
from fsmt.errors import FsmtError
from fsmt.meaning.table import MeaningTable
from fsmt.resources import GRAMMARS
from fsmt.structures.fstructure import Features, parse_bundle
from fsmt.transfer.choices import ScoredFeatures
from fsmt.transfer.readings import keeping, limited_to, reading_of


def variants(*bundles):
    return [ScoredFeatures(Features(parse_bundle(b)), -1.0 - n) for n, b in enumerate(bundles)]


def scored(found):
    return [(each.features.text, each.log_p) for each in found]


@pytest.mark.parametrize(
    "bundle, reading",
    [
        ("MOOD=sub|PERF=+|TENSE=past|VFORM=fin", "past sub perf"),
        ("MOOD=sub|TENSE=cond|VFORM=fin", "cond"),
        ("MOOD=imp|VFORM=fin", "imp"),
        ("VFORM=fin", "fin"),
        ("PERF=+|VFORM=toinf", "toinf perf"),
    ],
)
def test_readings(bundle, reading):
    assert reading_of(Features(parse_bundle(bundle))) == reading


def test_a_permitted_variant_takes_the_best_score():
    offered = variants("TENSE=past|VFORM=fin", "PERF=+|TENSE=past|VFORM=fin")
    found = limited_to(offered, ["past perf"], False, False)
    assert scored(found) == [("PERF=+|TENSE=past|VFORM=fin", -1.0)]


def test_the_first_reading_is_supplied_and_other_features_stay():
    offered = variants("END=.|PASSIVE=+|PROG=+|TENSE=past|VFORM=fin")
    found = limited_to(offered, ["fut perf", "fut"], False, False)
    assert scored(found) == [("END=.|PASSIVE=+|PERF=+|TENSE=fut|VFORM=fin", -1.0)]


def test_a_number_is_kept_unless_the_word_clearly_has_another():
    offered = variants("NUM=sing", "NUM=plur")
    assert scored(keeping(offered, "NUM", "plur", 1.5)) == [("NUM=plur", -1.0)]
    assert keeping(offered, "NUM", "plur", 0.5) == offered


@pytest.mark.parametrize(
    "text, cause",
    [
        ("tense = []", "has no version"),
        ("version = 2", "upgrade fsmt"),
        ("version = 1\ntense = [", "damaged"),
        ('version = 1\ntense = [{ target = ["perf past"] }]', "'perf past' is no reading"),
        ('version = 1\ntense = [{ target = [], when = "x" }]', "when"),
        ('version = 1\nmodal = [{ target = ["ought to"] }]', "'ought to' is not in"),
        ('version = 1\nnegative_affixes = "("', "damaged"),
        ("version = 1\n[senses]\nfast = []", "empty translation"),
    ],
)
def test_a_faulty_table_is_refused_with_its_cause(tmp_path, text, cause):
    path = tmp_path / "meaning.toml"
    path.write_text(text)
    with pytest.raises(FsmtError, match=cause) as error:
        MeaningTable(path)
    assert error.value.path == path


def test_names_are_read_in_both_directions():
    path = GRAMMARS / "de-en" / "names.toml"
    assert NameTable(path, "de").established["Bodensee"] == "Lake Constance"
    assert NameTable(path, "en").established["Lake Constance"] == "Bodensee"
