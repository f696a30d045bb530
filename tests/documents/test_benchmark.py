import benchmark_documents


def test_the_benchmark_measures_every_format(monkeypatch, capsys):
    monkeypatch.setattr("sys.argv", ["benchmark", "--sizes", "2", "4"])
    benchmark_documents.main()
    rows = capsys.readouterr().out.splitlines()[2:]
    assert " ".join(row.split()[1] for row in rows) == "txt srt vtt md html po xlf json docx"
