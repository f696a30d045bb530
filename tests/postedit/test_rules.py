import re
from dataclasses import replace

import pytest
from helpers import tree

from fsmt.errors import FsmtError
from fsmt.postedit.editing import AnalysedPair, edit
from fsmt.postedit.rules.catalogue import RULES, named_rules

# Rule and source, then the translation and its repair.
EXAMPLES = """
SubjPP: Some people came later.
    Někteří lidé přišel později. > Někteří lidé přišli později.
SubjPP: The government approved the law.
    Vláda schválil zákon. > Vláda schválila zákon.
SubjPP: A woman from a small village near the old town came later.
    Žena z malé vesnice poblíž starého města přišel později.
    > Žena z malé vesnice poblíž starého města přišla později.
SubjCase: The new school stands here.
    Novou školu stojí tady. > Nová škola stojí tady.
SubjPred: The workers need money.
    Dělníci potřebuje peníze. > Dělníci potřebují peníze.
ReflTant: The house is small, but we like it.
    Dům se je malý, ale máme ho rádi. > Dům je malý, ale máme ho rádi.
PrepNoun: She lives in a small house.
    Bydlí v malý dům. > Bydlí v malém domě.
PrepNoun: He went without his sister.
    Šel bez sestra. > Šel bez sestry.
NounAdj: I bought a new book.
    Koupil jsem nový knihu. > Koupil jsem novou knihu.
ReflTant: The house is small.
    Dům se je malý. > Dům je malý.
Possessive: The company's director resigned.
    Firma je ředitel odstoupil. > Ředitel firmy odstoupil.
Genitive: We saw the tail of a cat.
    Viděli jsme ocas kočka. > Viděli jsme ocas kočky.
Counted: I have five books.
    Mám pět knihy. > Mám pět knih.
Become: He became a teacher.
    Stal se učitel. > Stal se učitelem.
NameCase: I spoke with Mr Brown.
    Mluvil jsem s panem Brown. > Mluvil jsem s panem Brownem.
Surname: Mrs Brown is here.
    Paní Brown je tady. > Paní Brownová je tady.
Passive: The letter was sent yesterday.
    Dopis byl poslal včera. > Dopis byl poslán včera.
PredAdj: The water is cold.
    Voda je studený. > Voda je studená.
RelPron: I know the woman who wrote the book.
    Znám ženu, který napsal knihu. > Znám ženu, která napsala knihu.
Negation: The children do not know the answer.
    Děti znají odpověď. > Děti neznají odpověď.
ReflPoss: The company sold its factory.
    Firma prodala její továrnu. > Firma prodala svou továrnu.
ProDrop: He wants a car.
    On chce auto. > Chce auto.
Year: He died in 1990.
    Zemřel v 1990. > Zemřel v roce 1990.
Reflexive: The boy tried to swim.
    Chlapec snažil plavat. > Chlapec se snažil plavat.
Clitic: Today the children are afraid.
    Dnes děti se bojí. > Dnes se děti bojí.
Vocalise: Fish live in water.
    Ryby žijí v vodě. > Ryby žijí ve vodě.
FrontComma: In the city, people work a lot.
    Ve městě, lidé hodně pracují. > Ve městě lidé hodně pracují.
Date: He came on 5 May.
    Přišel 5 května. > Přišel 5. května.
Spacing: They bought the B-52.
    Koupili B - 52. > Koupili B-52.
Capitals: I met Peter Turner.
    Znám Petra turnera. > Znám Petra Turnera.
Capitals: I live in New York.
    Bydlím v new Yorku. > Bydlím v New Yorku.
Capitals: The ANO party won.
    Strana ano vyhrála. > Strana ANO vyhrála.
NameCapital: She lives in the Czech Republic.
    Žije v české republice. > Žije v České republice.
QuoteCapital: He said: "It is late."
    Řekl: „je pozdě.“ > Řekl: „Je pozdě.“
Number: Prices rose by 2.5 percent.
    Ceny vzrostly o 2.5 procenta. > Ceny vzrostly o 2,5 procenta.
Number: We have 12,000 books.
    Máme 12,000 knih. > Máme 12 000 knih.
QuoteStop: He called it "a mistake."
    Nazval to „chybou.“ > Nazval to „chybou“.
"""
REPAIRS = re.findall(r"(\w+): (.+)\n +(.+?)\s+> (.+)", EXAMPLES)

GOOD_CZECH = [
    ("It was a mistake.", "Byla to chyba."),
    ("It is a good idea.", "Je to dobrý nápad."),
    ("The house was built by a company.", "Dům postavila firma."),
    ("Five men came.", "Přišlo pět mužů."),
    ("Five men came.", "Pět mužů přišlo."),
    ("The aim is profit.", "Cílem je zisk."),
    ("The companies lack money.", "Firmám chybí peníze."),
    ("Father and mother came.", "Otec a matka přišli."),
    ("We saw a town protected by high walls.", "Viděli jsme město chráněné vysokými zdmi."),
    ("He sat in a wood-panelled room.", "Seděl v dřevem obloženém pokoji."),
    ("I spoke with five women.", "Mluvil jsem s pěti ženami."),
    ("Take an umbrella with you.", "Vezmi si s sebou deštník."),
    ("I do not want to be late.", "Nechci, abych přišel pozdě."),
    ("Why don't we go out?", "Co kdybychom šli ven?"),
    ("The children were playing.", "Děti si hrály."),
    ("The meeting is at 10.30.", "Schůze je v 10.30."),
    ("It costs 5%.", "Stojí to 5 %."),
    ("The new road is being planned by the villages.", "Nový most plánují obce."),
    ("Do you know how many friends we have?", "Víš, kolik máme přátel?"),
    ("The farmers need not worry about the harvest.", "O úrodu se zemědělci nemusí bát."),
    ("I found a parcel, tied with string.", "Našel jsem balík, převázaný provázkem."),
    ("Svoboda was tired.", "Svoboda byl unavený."),
    ("I use the Internet.", "Používám internet."),
]


@pytest.mark.parametrize(("rule", "source", "translation", "repaired"), REPAIRS)
def test_a_rule_repairs_its_error_unless_switched_off(editor, rule, source, translation, repaired):
    pair = editor.analyse(source, translation)
    edited = edit(pair, editor.knowledge)
    assert edited.text == repaired
    assert [change.rule for change in edited.changes] == [rule]
    without = edit(pair, editor.knowledge, {rule})
    assert rule not in [change.rule for change in without.changes]
    assert edit(pair, editor.knowledge, [rule.name for rule in RULES]).text == translation


@pytest.mark.parametrize(("source", "czech"), GOOD_CZECH + [(r[1], r[3]) for r in REPAIRS])
def test_good_czech_is_left_alone(editor, source, czech):
    assert editor.edit(source, czech).text == czech


def test_every_rule_has_an_example():
    tested_apart = {"NounNum", "PrepNoCh", "Valency1", "Valency2"}
    assert {row[0] for row in REPAIRS} | tested_apart == {rule.name for rule in RULES}


def test_the_eight_rules_run_in_the_order_of_the_paper():
    names = " ".join(rule.name for rule in RULES if rule.group == "depfix")
    assert names == "NounNum SubjCase SubjPred SubjPP PrepNoCh PrepNoun NounAdj ReflTant"


def test_the_english_plural_decides_an_ambiguous_number(editor):
    source = tree(
        "The the DET 2 det; decisions decision NOUN 3 nsubj Number=Plur; came come VERB 0 root"
    )
    target = tree(
        "Rozhodnutí rozhodnutí NOUN 2 nsubj Case=Nom|Gender=Neut|Number=Sing;"
        "přišel přijít VERB 0 root VerbForm=Part"
    )
    pair = AnalysedPair("Rozhodnutí přišel", [source], [target], [(1, 0), (2, 1)])
    edited = edit(pair, editor.knowledge)
    assert (edited.text, edited.retagged) == ("Rozhodnutí přišla", ("NounNum",))
    assert edit(pair, editor.knowledge, {"NounNum"}).text == "Rozhodnutí přišlo"


def test_a_stranded_preposition_is_given_its_noun(editor):
    source = tree("Go go VERB 0 root; without without ADP 3 case; water water NOUN 1 obl")
    target = tree("Jdi jít VERB 0 root; bez bez ADP 1 dep; voda voda NOUN 1 obj Number=Sing")
    pair = AnalysedPair("Jdi bez voda", [source], [target], [(0, 0), (1, 1), (2, 2)])
    assert edit(pair, editor.knowledge).text == "Jdi bez vody"
    assert edit(pair, editor.knowledge, {"PrepNoCh"}).text == "Jdi bez voda"


def test_a_word_with_no_trusted_form_is_not_changed(editor):
    pair = editor.analyse("He went without his sister.", "Šel bez sestra.")
    pair.target[0].tokens[2].form = pair.target[0].tokens[2].lemma = "flurbla"
    assert not edit(replace(pair, translation="Šel bez flurbla."), editor.knowledge).changes


def test_rules_are_named_singly_or_by_group():
    assert named_rules(["subjpp", "deepfix"]) == {"SubjPP", "Valency1", "Valency2"}
    with pytest.raises(FsmtError, match=r"no rule 'Subj'; choose from .*SubjPP"):
        named_rules(["Subj"])
