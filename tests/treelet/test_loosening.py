from fsmt.treelet.loosening import loosen


def test_a_particle_loses_its_accidental_links_but_not_its_own():
    source = [[f"noun{n}"] for n in range(40)] + [["of"]] * 20
    target = [[f"名{n}", "の"] for n in range(40)] + [["の"]] * 20
    links = [[(0, 0)]] * 20 + [[(0, 0), (0, 1)]] * 20 + [[(0, 0)]] * 20
    assert loosen(source, target, links) == ([[(0, 0)]] * 60, ["の"])


def test_numbers_and_brackets_are_never_free():
    assert loosen([["a"]] * 30, [["b", "(", "7", ","]] * 30, [[(0, 0)]] * 30)[1] == [","]
