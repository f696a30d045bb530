import json
from concurrent.futures import ThreadPoolExecutor
from urllib.error import HTTPError
from urllib.request import urlopen

import pytest
from helpers import small_corpus
from libretranslatepy import LibreTranslateAPI

HOUSE, SMALL = "Das Haus ist klein.", "The house is small."
PICTURE, LIKES = "Das Bild gefällt meinem Vater.", "My father likes the picture."
GERMAN = {"confidence": 100.0, "language": "de"}


def test_a_libretranslate_client_works(server):
    client = LibreTranslateAPI(server.url, api_key="any")
    assert client.languages() == [
        {"code": "de", "name": "German", "targets": ["en"]},
        {"code": "en", "name": "English", "targets": ["de"]},
    ]
    assert client.translate(PICTURE, "de", "en") == client.translate(PICTURE, "auto", "en") == LIKES
    with pytest.raises(HTTPError) as refusal:
        client.translate(HOUSE, "de", "fr")
    assert refusal.value.code == 400
    assert json.load(refusal.value) == {"error": "no model for de-fr; this server has de-en, en-de"}


def test_a_string_gives_a_string_and_a_list_lists(post):
    assert post("/translate", q=HOUSE, source="de-AT", target="EN") == (
        200,
        {"translatedText": SMALL},
    )
    assert post("/translate", q=HOUSE, source="auto")[1]["detectedLanguage"] == GERMAN
    assert post("/translate", q=[HOUSE, "", PICTURE], source="auto", target="en")[1] == {
        "translatedText": [SMALL, "", LIKES],
        "detectedLanguage": [GERMAN] * 3,
    }
    assert post("/translate", q=[], source="de")[1] == {"translatedText": []}


def test_line_ends_are_kept(post):
    answer = post("/translate", q=f"{HOUSE}\r\n\n{PICTURE}\n")[1]
    assert answer["translatedText"] == f"{SMALL}\r\n\n{LIKES}\n"


def test_alternatives_differ_from_the_best_and_each_other(post):
    answer = post("/translate", q=f"{HOUSE}\n\n{PICTURE}", alternatives=3)[1]
    assert answer["translatedText"] == f"{SMALL}\n\n{LIKES}"
    assert len({answer["translatedText"], *answer["alternatives"]}) == 4
    lists = post("/translate", q=[HOUSE, ""], alternatives="2")[1]["alternatives"]
    assert list(map(len, lists)) == [2, 0]


def test_forms_and_unlabelled_json_are_read(send):
    parts = [
        f'--edge\r\nContent-Disposition: form-data; name="{name}"\r\n\r\n{value}\r\n'
        for name, value in [("q", PICTURE), ("q", HOUSE), ("source", "de")]
    ]
    kind = {"Content-Type": "multipart/form-data; boundary=edge"}
    body = "".join([*parts, "--edge--\r\n"]).encode()
    assert send("/translate", body, kind)[1] == {"translatedText": [LIKES, SMALL]}
    assert send("/translate", b"no parts", kind)[0] == 400
    for text in (f"q={PICTURE}&source=de", f'{{"q": "{PICTURE}", "source": "de"}}'):
        assert send("/translate", text.encode())[1] == {"translatedText": LIKES}


def test_html_keeps_its_markup_and_its_text_stays_text(post):
    source = (
        '<p title="a > b">\n<b>Das Bild</b> gef&auml;llt\n<a\nhref="?a&amp;b">meinem Vater</a>.</p>'
        f"<script>{HOUSE}</script><li>&lt;b&gt;{HOUSE}&lt;/b&gt;</li>"
    )
    assert post("/translate", q=source, format="html")[1]["translatedText"] == (
        '<p title="a > b">\n<a\nhref="?a&amp;b">My father</a> likes <b>the picture</b>.</p>'
        f"<script>{HOUSE}</script><li>&lt;b&gt;{SMALL}&lt;/b&gt;</li>"
    )


def test_an_element_that_opts_out_is_placed_as_a_name(post):
    name = '<span translate="no">Der Spiegel</span>'
    answer = post("/translate", q=f"{name} ist eine Zeitung.", format="html")[1]
    assert answer["translatedText"] == f"{name} is a newspaper."


@pytest.mark.parametrize(
    ("path", "body", "cause"),
    [
        ("/translate", b"", "no field q"),
        ("/translate", b'{"q": ', "not valid JSON"),
        pytest.param("/translate", b'{"q": ' + b"[" * 50_000, "not valid JSON", id="nested"),
        ("/translate", b"q=T%FCr", "UTF-8"),
        ("/translate", b'{"q": "T\xfcr"}', "UTF-8"),
        ("/translate", b'{"q": ["a", 1]}', "list of strings"),
        ("/translate", b'{"q": "a", "source": ["de"]}', "one string"),
        ("/translate", b'{"q": "a", "source": "\\ud800"}', "no model for \ud800"),
        ("/translate", b"q=a&format=pdf", "text or html"),
        ("/translate", b"q=a&alternatives=21", "from 0 to 20"),
        pytest.param("/translate", b"q=a%0A" + b"a" * 100_001, "line 2: ", id="long line"),
        pytest.param("/explain", b"q=" + b"a" * 2_001, "2,000 characters", id="long sentence"),
        ("/postedit", b"q=a%0Ab&translation=a", "one for one"),
        ("/postedit", b"q=a&translation=a&target=de", "give cs"),
    ],
)
def test_a_bad_request_is_refused_with_its_cause(send, path, body, cause):
    status, answer = send(path, body)
    assert (status, list(answer)) == (400, ["error"])
    assert cause in answer["error"]


def test_other_paths_and_methods_give_the_same_shape_of_error(send):
    for path in ("/docs", "/redoc", "/openapi.json"):
        assert send(path, method="GET") == (404, {"error": "Not Found"})
    assert send("/translate", method="GET") == (405, {"error": "Method Not Allowed"})


@pytest.mark.parametrize("is_chunked", [False, True])
def test_a_large_request_is_refused_before_its_end(connection, is_chunked):
    connection.putrequest("POST", "/translate")
    if is_chunked:
        connection.putheader("Transfer-Encoding", "chunked")
        connection.endheaders(b"%x\r\n%s\r\n" % (1_000_001, b"q" * 1_000_001))
    else:
        connection.putheader("Content-Length", "1000001")
        connection.endheaders()
    response = connection.getresponse()
    assert response.status == 413
    assert "1,000,000 bytes" in json.load(response)["error"]


def test_a_client_that_sends_everything_first_gets_the_cause_too(server, send):
    with pytest.raises(HTTPError) as refusal:
        urlopen(f"{server.url}/translate", b"q=" + b"a" * 20_000_000)
    assert "1,000,000 bytes" in json.load(refusal.value)["error"]
    assert send("/translate", b'{"q": ""}'.ljust(1_000_000))[0] == 200


@pytest.mark.parametrize(
    "text", [f"{HOUSE}\n" * 40_000, f"{HOUSE} " * 4_950], ids=["lines", "line"]
)
def test_a_long_request_holds_up_no_other(server, connection, text):
    connection.request("POST", "/translate", json.dumps({"q": text}))
    client = LibreTranslateAPI(server.url)
    for _ in range(5):
        assert client.languages()[0]["code"] == "de"
        assert client.translate(PICTURE, "de", "en") == LIKES
    connection.sock.setblocking(False)
    with pytest.raises(BlockingIOError):  # The long one has no answer yet.
        connection.sock.recv(1)


def test_a_line_that_is_cut_into_sentences_gives_the_same_text(post):
    line = f'Am 3. Mai kam Dr. Meier. <b>{HOUSE} {PICTURE}</b> Er sagte: "Ja. Nein." {HOUSE}'
    whole = post("/translate", q=line, source="de")[1]["translatedText"]
    assert post("/translate", q=" ".join([line] * 25), source="de")[1] == {
        "translatedText": " ".join([whole] * 25)
    }


def test_checks_give_each_sentence_with_its_doubtful_words(post):
    answer = post("/translate", q=f"{HOUSE} Ich sehe den Knurpsel.\n\n{PICTURE}", checks=True)[1]
    _, doubtful, last = answer["checks"]
    assert (last["line"], last["source"], last["translation"]) == (3, PICTURE, LIKES)
    ((start, end),) = doubtful["warnings"][0]["spans"]
    assert doubtful["translation"][start:end] == "Knurpsel"
    (record,) = post("/translate", q="Ja. <p>Das <b>Haus</b>", format="html", checks=1)[1][
        "checks"
    ][1:]
    assert record["source"] == "Das Haus"


def test_a_correction_gives_a_proposal_and_changes_nothing(post):
    corrected = SMALL.replace("house", "cottage")
    answer = post("/propose", q=HOUSE, translation=corrected, others=[PICTURE, "Zwei Häuser."])[1]
    assert answer["after"] == corrected and "Haus,cottage" in answer["glossary_text"]
    assert ["cottages" in each["after"] for each in answer["others"]] == [True]
    assert post("/translate", q=HOUSE)[1]["translatedText"] == SMALL


def test_concurrent_clients_get_the_text_of_the_command_line(server, run, tmp_path):
    lines = [source for source, _ in small_corpus()[0][::2]]
    lines += ["<b>Er</b> hat {count} Äpfel 🎉 ||| und & mehr.", "  ", "Es regnet.\u2028Ich gehe."]
    (tmp_path / "lines").write_text("".join(line + "\n" for line in lines), encoding="utf-8")
    client = LibreTranslateAPI(server.url)
    with ThreadPoolExecutor(8) as clients:
        answers = clients.map(lambda line: client.translate(line, "de", "en") + "\n", lines)
        assert "".join(answers) == run("translate", tmp_path / "lines")[1]


def test_an_explanation_traces_each_word(post):
    status, explanation = post("/explain", q=PICTURE, alternatives=2)
    assert (status, explanation["translation"]) == (200, LIKES)
    (sentence,) = explanation["sentences"]
    likes = sentence["words"][2]
    assert [sentence["tokens"][at]["form"] for at in likes["sources"]] == ["gefällt"]
    assert sentence["rules"][likes["rule"]]["text"].startswith("gefallen")
    assert len(sentence["alternatives"]) == 2


def test_post_editing_lists_its_changes(post):
    source, output = "Hello.\nFish live in water.", "Ahoj.\nRyby žijí v vodě."
    change = {"line": 2, "rule": "Vocalise", "before": "v", "after": "ve", "start": 10}
    assert post("/postedit", q=source, translation=output) == (
        200,
        {"translatedText": "Ahoj.\nRyby žijí ve vodě.", "changes": [change]},
    )
    assert post("/postedit", q=[source], translation=[output])[1]["changes"] == [[change]]
