"""Files as people and programs save them give their objective, or a message with the cause."""

import csv
import json

import pytest

from setpart._cli import main
from tests.helpers.instances import FOLDER

EXPECTED = FOLDER.parent / "cases" / "files" / "expected.csv"


def cases():
    if not EXPECTED.exists():
        reason = f"{EXPECTED} is absent; set SETPART_SHARED to the folder that holds cases/"
        return [pytest.param(None, marks=pytest.mark.skip(reason=reason))]
    with EXPECTED.open(encoding="utf-8", newline="") as file:
        return [pytest.param(row, id=row["file"]) for row in csv.DictReader(file)]


@pytest.mark.parametrize("case", cases())
def test_each_case_holds(case, capsys, monkeypatch):
    monkeypatch.chdir(EXPECTED.parent)
    status = main(["solve", case["file"], "--json"])
    out, err = capsys.readouterr()
    if not (case["or_names"] and case["or_names"] in err.replace(case["file"], "")):
        assert status == 0, err
        assert json.loads(out)["objective"] == pytest.approx(float(case["objective"]))
