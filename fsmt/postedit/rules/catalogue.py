"""The rules, in the order in which they run."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial

from fsmt.errors import UsageError
from fsmt.postedit.repair import Repair
from fsmt.postedit.rules import (
    agreement,
    commas,
    deepfix,
    depfix,
    function_words,
    government,
    names,
    typography,
    word_order,
)
from fsmt.postedit.sentence import Word


@dataclass(frozen=True)
class Rule:
    """A named repair, and the group by which it can be switched off."""

    name: str
    group: str
    apply: Callable[[Repair, Word], None]


RULES = (
    Rule("Possessive", "grammar", word_order.possessive),
    Rule("NounNum", "depfix", depfix.noun_number),
    Rule("SubjCase", "depfix", depfix.subject_case),
    Rule("SubjPred", "depfix", depfix.subject_predicate),
    Rule("SubjPP", "depfix", depfix.subject_participle),
    Rule("PrepNoCh", "depfix", depfix.preposition_without_noun),
    Rule("PrepNoun", "depfix", depfix.preposition_noun),
    Rule("NounAdj", "depfix", depfix.noun_adjective),
    Rule("ReflTant", "depfix", depfix.stray_reflexive),
    Rule("Valency1", "deepfix", partial(deepfix.valency, model=1)),
    Rule("Valency2", "deepfix", partial(deepfix.valency, model=2)),
    Rule("Genitive", "grammar", government.genitive_of),
    Rule("Counted", "grammar", government.counted_noun),
    Rule("Become", "grammar", government.becoming),
    Rule("NameCase", "grammar", names.name_case),
    Rule("Surname", "grammar", names.feminine_surname),
    Rule("Passive", "grammar", agreement.passive_participle),
    Rule("PredAdj", "grammar", agreement.predicate_adjective),
    Rule("RelPron", "grammar", agreement.relative_pronoun),
    Rule("Negation", "grammar", function_words.lost_negation),
    Rule("ReflPoss", "grammar", function_words.reflexive_possessive),
    Rule("ProDrop", "grammar", function_words.subject_pronoun),
    Rule("Year", "grammar", function_words.year),
    Rule("Reflexive", "grammar", word_order.missing_reflexive),
    Rule("Clitic", "grammar", word_order.second_position),
    Rule("Vocalise", "grammar", function_words.vocalised_preposition),
    Rule("FrontComma", "typography", commas.fronted_comma),
    Rule("Date", "typography", typography.ordinal_date),
    Rule("Spacing", "typography", typography.source_spacing),
    Rule("QuoteCapital", "typography", typography.quotation_capital),
    Rule("Capitals", "typography", typography.source_capitals),
    Rule("NameCapital", "typography", typography.name_capital),
    Rule("Number", "typography", typography.number_format),
    Rule("QuoteStop", "typography", typography.quoted_stop),
)


def named_rules(given: Iterable[str]) -> frozenset[str]:
    """The rules that these names of rules or of groups stand for, whatever their capitals."""
    chosen: set[str] = set()
    for name in given:
        found = [rule.name for rule in RULES if name.lower() in (rule.name.lower(), rule.group)]
        if not found:
            valid = dict.fromkeys([rule.group for rule in RULES] + [rule.name for rule in RULES])
            raise UsageError(f"there is no rule {name!r}; choose from {', '.join(valid)}")
        chosen.update(found)
    return frozenset(chosen)
