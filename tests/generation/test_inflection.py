from collections import Counter

from fsmt.generation.inflection import learn_inflector

SINGULAR, PLURAL = "fin pres  3sing", "fin pres  3plur"


def test_a_misparsed_subject_does_not_break_agreement():
    counts = Counter({("please", "VERB", SINGULAR, "please"): 3})
    counts["have", "VERB", SINGULAR, "has"] = 9
    for verb in ("walk", "talk", "sleep", "read"):
        counts[verb, "VERB", SINGULAR, verb + "s"] = counts[verb, "VERB", PLURAL, verb] = 5
    counts["walk", "VERB", PLURAL, "walks"] = 4
    inflector = learn_inflector(counts)

    def forms(lemma, slot):
        return [form for form, _ in inflector.forms(lemma, "VERB", slot)]

    assert forms("please", SINGULAR) == ["pleases"]
    assert forms("walk", PLURAL) == ["walk"]
    assert forms("have", SINGULAR) == ["has"]
