"""Readings of a verb, such as "past perf", and choosing among feature bundles by them.

A reading is a tense or a non-finite form, then any of "sub", "perf" and "passive". The tenses are
"pres", "past", "fut", "cond", "imp", and "fin" for a finite verb that has none, like "must".
"""

from typing import Final

from fsmt.structures.fstructure import Features
from fsmt.transfer.choices import ScoredFeatures

TENSES: Final = ("pres", "past", "fut", "cond", "imp", "fin")
FORMS: Final = ("inf", "toinf", "pastpart", "prespart")
TRAITS: Final = ("sub", "perf", "passive")
PASSIVE: Final = " passive"

_OF_THE_VERB_GROUP: Final = ("TENSE", "MOOD", "PERF", "PROG", "EMPHASIS", "VFORM", "PERS", "NUM")


def is_finite(features: Features) -> bool:
    return features.get("VFORM") == "fin"


def reading_of(features: Features) -> str:
    """A verb's reading, without its voice."""
    if not is_finite(features):
        reading = features.get("VFORM") or "inf"
    elif features.get("MOOD") == "imp":
        return "imp"
    else:
        reading = features.get("TENSE") or "fin"
        if features.get("MOOD") == "sub" and reading != "cond":
            reading += " sub"
    return reading + " perf" if features.get("PERF") else reading


def with_reading(features: Features, reading: str, is_copula: bool) -> Features:
    """The bundle with another reading. A copula stands for a passive without being one."""
    words = reading.split()
    values = {n: value for n, value in features.values.items() if n not in _OF_THE_VERB_GROUP}
    values["VFORM"] = words[0] if words[0] in FORMS else "fin"
    if words[0] == "imp":
        values["MOOD"] = "imp"
    elif words[0] != "fin" and words[0] not in FORMS:
        values["TENSE"] = words[0]
    if words[0] == "imp" or words[0] in FORMS:
        values.pop("CLAUSE-TYPE", None)
    if "sub" in words:
        values["MOOD"] = "sub"
    if "perf" in words:
        values["PERF"] = "+"
    if is_copula or words[0] == "imp" or words[0] == "fin":
        values.pop("PASSIVE", None)
    elif "passive" in words:
        values["PASSIVE"] = "+"
    return Features(values)


def limited_to(
    variants: list[ScoredFeatures], readings: list[str], is_copula: bool, may_be_nonfinite: bool
) -> list[ScoredFeatures]:
    """The variants that have one of the readings. If none has, they get the first reading.

    The best keeps the best score, or the search would avoid a verb for its tense.
    """
    kept: list[ScoredFeatures] = []
    has_reading = False
    for variant in variants:
        features = variant.features
        reading = reading_of(features)
        is_passive = is_copula or features.get("PASSIVE") != ""
        if reading in readings or (is_passive and reading + PASSIVE in readings):
            has_reading = True
            kept.append(variant)
        elif may_be_nonfinite and not is_finite(features):
            kept.append(variant)
    if len(kept) == len(variants):
        return variants
    if has_reading:
        return _raised(kept, variants[0].log_p)
    distinct: dict[str, ScoredFeatures] = {}
    for variant in variants:
        features = variant.features
        if variant not in kept:
            features = with_reading(features, readings[0], is_copula)
        distinct.setdefault(features.text, ScoredFeatures(features, variant.log_p))
    return list(distinct.values())


def keeping(
    variants: list[ScoredFeatures], name: str, value: str, margin: float
) -> list[ScoredFeatures]:
    """The variants with the source's value of a feature, unless all lie over `margin` below.

    Only the word itself may change a number or a voice: "Möbel" is "furniture".
    """
    kept = [variant for variant in variants if variant.features.get(name) == value]
    if not kept or len(kept) == len(variants) or kept[0].log_p < variants[0].log_p - margin:
        return variants
    return _raised(kept, variants[0].log_p)


def having(variants: list[ScoredFeatures], values: dict[str, str]) -> list[ScoredFeatures]:
    """The variants with these values, given to those that lack them. An empty one is removed."""
    distinct: dict[str, ScoredFeatures] = {}
    for variant in variants:
        if not variant.features.matches(values):
            merged = variant.features.values | values
            features = Features({name: value for name, value in merged.items() if value})
            variant = ScoredFeatures(features, variant.log_p)
        distinct.setdefault(variant.features.text, variant)
    return list(distinct.values())


def _raised(variants: list[ScoredFeatures], best: float) -> list[ScoredFeatures]:
    gain = best - variants[0].log_p
    if gain == 0.0:
        return variants
    return [ScoredFeatures(variant.features, variant.log_p + gain) for variant in variants]
