import io
import zipfile

import docx
import pytest
from sample_documents import parts_of, run, word_document

from fsmt import FsmtError

BOLD = "<w:b/>"


def field(kind):
    return f'<w:r><w:fldChar w:fldCharType="{kind}"/></w:r>'


def test_runs_are_joined_and_formats_follow_their_words(translated):
    body = (
        f'<w:p><w:pPr><w:jc w:val="center"/></w:pPr>{run("Das ", BOLD)}{run("Bi", BOLD)}'
        f'<w:proofErr w:type="spellEnd"/>'
        f"{run('ld', BOLD + '<w:noProof/>')}{run(' gefällt mir.')}</w:p>"
    )
    wanted = {"<m0_0>Das Bild</m0_0> gefällt mir.": "I <3 <m0_0>the picture</m0_0>."}
    output = translated("docx", word_document(body), wanted.get)
    (paragraph,) = docx.Document(io.BytesIO(output)).paragraphs
    runs = [(each.text, each.bold) for each in paragraph.runs]
    assert runs == [("I <3 ", None), ("the picture", True), (".", None)]
    assert paragraph.alignment == 1


@pytest.mark.parametrize(
    "template",
    [
        f"<w:tbl><w:tr><w:tc><w:p>{run('@')}</w:p></w:tc></w:tr></w:tbl>",
        f'<w:p>{run("@ ")}<w:hyperlink w:anchor="Haus">{run("@", BOLD)}</w:hyperlink></w:p>',
        f"<w:p>{run('@')}<w:r><w:tab/></w:r>{run('@')}"
        '<w:r><w:footnoteReference w:id="1"/></w:r></w:p>',
        f"<w:p>{run('@ ')}{field('begin')}<w:r><w:instrText>REF Haus</w:instrText></w:r>"
        f"{field('separate')}{run('Haus')}{field('end')}{run(' @')}</w:p>",
        f"<w:p>{run('@ ')}{field('begin')}<w:r><w:instrText>HYPERLINK Haus</w:instrText></w:r>"
        f"{field('separate')}{run('@')}{field('end')}</w:p>",
        f"<w:p><w:del><w:r><w:delText>Haus</w:delText></w:r></w:del><w:ins>{run('@')}</w:ins></w:p>",
        f"<w:p><w:r><w:pict><w:txbxContent><w:p>{run('@')}</w:p></w:txbxContent></w:pict></w:r></w:p>",
        f"<w:p><w:sdt><w:sdtPr/><w:sdtContent>{run('@')}</w:sdtContent></w:sdt>{run(' @')}</w:p>",
    ],
    ids=["table", "link", "tab", "field", "link field", "changes", "text box", "control"],
)
def test_only_prose_changes_in_the_body_and_the_footer(translated, template):
    source, wanted = (template.replace("@", word) for word in ("Haus", "house"))
    output = translated("docx", word_document(source, source))
    assert parts_of(output) == parts_of(word_document(wanted, wanted))


def test_a_bookmark_inside_a_word_leaves_it_whole(translated):
    start, end = '<w:bookmarkStart w:id="0" w:name="_GoBack"/>', '<w:bookmarkEnd w:id="0"/>'
    output = translated("docx", word_document(f"<w:p>{run('Ha')}{start}{end}{run('us ist')}</w:p>"))
    wanted = word_document(f"<w:p>{run('house')}{start}{end}{run(' is')}</w:p>")
    assert parts_of(output) == parts_of(wanted)


def archive_of(name, content):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr(name, content)
    return packed.getvalue()


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (word_document("")[:-30], "not a Word document, or a damaged one"),
        (word_document("<w:p>"), "word/document.xml: not well-formed XML"),
        (archive_of("a.txt", "Haus"), "has no .Content_Types"),
        (b"\xd0\xcf\x11\xe0" + bytes(100), "password"),
    ],
    ids=["cut", "xml", "zip", "locked"],
)
def test_a_damaged_document_is_refused(translated, data, cause):
    with pytest.raises(FsmtError, match=cause):
        translated("docx", data)


def test_what_unpacks_past_the_limit_is_refused(translated, monkeypatch):
    monkeypatch.setattr("fsmt.documents.docx.max_unpacked_size", lambda size: 100 * size)
    with pytest.raises(FsmtError, match="unpacks to more than"):
        translated("docx", archive_of("word/document.xml", bytes(1_000_000)))
