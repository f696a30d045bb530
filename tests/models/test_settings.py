import argparse
from dataclasses import dataclass

import pytest

from fsmt.cli.options import add_settings
from fsmt.engines.table import ENGINE_KINDS
from fsmt.errors import UsageError
from fsmt.models.settings import ENGINES, UNLIMITED, Search, Training, setting


@dataclass(frozen=True)
class Wider(Search):
    reorders: bool | None = setting(None, "let words move")
    slack: float = setting(0.5, "allowed loss", least=0)


def test_a_new_field_is_an_option_and_a_keyword():
    parser = argparse.ArgumentParser()
    add_settings(parser, Wider)
    options = parser.parse_args(["--no-reorders", "--slack", "0", "--max-rule-size", "none"])
    expected = Wider(reorders=False, slack=0.0, max_rule_size=UNLIMITED)
    assert Wider.from_keywords(vars(options)) == expected
    assert Wider.from_keywords({"max_rule_size": None}, {"reorders": False, "slack": 0}) == expected
    assert "allowed loss (default: 0.5)" in parser.format_help()


def test_a_misspelt_keyword_is_refused():
    with pytest.raises(TypeError, match="'baem'"):
        Search.from_keywords({}, {"baem": 3})


@pytest.mark.parametrize("bad", [{"seed": -1}, {"tuner": "pro"}, {"keep_corpus": "yes"}])
def test_a_bad_value_is_a_usage_error(bad):
    with pytest.raises(UsageError, match=next(iter(bad))) as caught:
        Training(**bad)
    assert caught.value.code == "usage"


def test_every_engine_that_can_be_chosen_has_a_row():
    assert tuple(ENGINE_KINDS) == ENGINES
