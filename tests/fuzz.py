"""Fuzzes each reader with atheris: `python tests/fuzz.py [RUNS] [READER ...]`.

The only outcomes allowed are an InputError, or a problem that survives being written as JSON.
The seed is fixed. An input that fails is saved in build/fuzz, and libFuzzer prints its name.
"""

import bz2
import gzip
import io
import lzma
import os
import subprocess
import sys
import tempfile
import warnings
import zipfile
from pathlib import Path

TESTS = Path(__file__).resolve().parent
STORED = TESTS / "stored" / "0.1"
FAILURES = TESTS.parent / "build" / "fuzz"
USUAL_RUNS = 5000

SHEET = "xl/worksheets/sheet1.xml"
SEEDS = {
    "orlib": ["3 2\n5 2 1 2\n-3.5e1 1 3\n"],
    "orlib-cover": ["2 3\n5 3 9\n2 1 3\n1 2\n"],
    "csplib": ["3 2 2\n1 2 0 1\n1 1 2\n"],
    "mps": [
        "*SENSE:Maximize\nNAME\nROWS\n N  c\n E  leg a\nCOLUMNS\n"
        "    x 1       c         4              leg a     1\nRHS\n"
        "              leg a     1\nBOUNDS\n UI BND       x 1       1\nENDATA\n",
        "ROWS\n N  c\n E  leg number 1\nUSERCUTS\n L  u\nCOLUMNS\n"
        " x y  leg number 1  1.000000000000e0\n"
        "RANGES\n r  u  2\nBOUNDS\n BV B  x y\n FR B  w\nENDATA\n",
    ],
    "lp": [
        "max\n 2 x + y - 1 + z\nst\n a: -1 <= -x - y <= 0\n z = 1\n"
        "bounds\n y <= 1\n z free\ngen\n y\nbin\n x\nend\n",
        "min\n x[a-b] + y\nst\n y >= 1\nlazy constraints 2\n y <= 2\nuser cuts\n u: y <= 3\nend\n",
    ],
    "opb": [
        "* #variable= 3 #constraint= 2\nmin: +4 x1 -3 ~x2 ;\n@a +1 x1 +2 x3 >= 1 ;\n1 ~x2 = 1;\n"
    ],
    "dlx": ["| note\na 2:3|b | x\na b |7\nb x\n"],
    "pace": ["c note\np hs 4 2\n1 2 3\nc\n4\n", "p ds 3 2\n1 2\n2 3\n"],
    "json": [
        '{"sets": [[1, [2]], []], "names": [[0], 1], "upper": {"1": null}, "offset": 1}',
        '{"sets": {"a": [1], "b": []}, "max_uses": {"a": null}, "divisible": [false, true],'
        ' "limits": {"h": {"weights": {"a": 1.5}, "upper": 3}}}',
        '{"sets": [[1], []], "min_uses": -1,'
        ' "limits": [{"name": 1, "positions": [1], "weights": [2]}]}',
    ],
    "csv": [
        'Title\n,route,Price (€),stops\n0,a,"1,234.5","[\'x\', (1, 2)]"\n1,b,$2,x; y\n',
        "sep=;\nset;item;cost\na;x;1.234,5\na;y;1.234,5\nTotal;;3\n",
        "name\tcost\tx\ty\na\t1\t1\t\nb\t(2)\tx\tno\n",
        "Route,Cost,Stop 1,Stop 2,Stops\na,4,x,y,2\nb,3,y,-,1\nSumme,7,,,3\n",
        "Pairing,Leg,Flight,Cost,value\na,1,x,4,1\n,2,y,,0\nb,1,x,3,0\nb,2,y,3,1\n",
        ",a,b,Demand\ncost,4,3,\nx,1,0,1\ny,1,1,2\nSelected,0,1,\n",
        'name,cost,items,notes\na,4,x/y,z\nb,$ -,y,\nc,3,"1. x 2. y",\nd,1,x -> z,\n',
    ],
    "xlsx": [],
    "solution": ["0 1\n", '{"names": ["long"]}'],
    "detected": [],
}
WORDS = """
    OBJSENSE OBJNAME RANGES RHS BOUNDS 'MARKER' 'INTORG' BV FX FR MI LI SC MAX ENDATA
    bounds general binary free inf end st <= >= -> 1e100 1e999 -0 2147483648 NaN null
    "items": "costs": "lower": "max_sets": "selected": true position total 1,234 np.a(
"""


def workbook():
    import openpyxl

    book, data = openpyxl.Workbook(), io.BytesIO()
    for row in (["name", "cost", "items"], ["a", 1.5, 7], ["b", "=1+1", True]):
        book.active.append(row)
    book.save(data)
    with zipfile.ZipFile(data) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def zipped(parts):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    return data.getvalue()


def seeds(reader):
    if reader == "xlsx":  # only the sheet is mutated, as nearly any change breaks a whole archive
        return [workbook()[SHEET]]
    if reader == "detected":
        table = "name,items\né,Köln\n"
        packed = [pack(table.encode()) for pack in (bz2.compress, lzma.compress)]
        packed += [gzip.compress(table.encode(), mtime=0), table.encode("utf-16")]
        plain = [seed for other in SEEDS if other not in (reader, "xlsx") for seed in seeds(other)]
        return [*packed, table.encode("cp1252"), *plain]
    stored = STORED.glob("solution.*" if reader == "solution" else f"[pr]*.{reader}")
    return [*map(str.encode, SEEDS[reader]), *(path.read_bytes() for path in sorted(stored))]


def fuzz(reader, options):
    import atheris

    with atheris.instrument_imports(include=["setpart"]):
        import setpart
        from setpart._formats import solutions

    warnings.simplefilter("error")
    warnings.filterwarnings("ignore", "<file>")  # a reader's own doubts, which name the file
    parts = workbook() if reader == "xlsx" else None
    known = setpart.read(STORED / "partition.json")._draft()

    def one_input(data):
        file = io.BytesIO(data if parts is None else zipped(parts | {SHEET: data}))
        try:
            if reader == "solution":
                assert all(type(j) is int for j in solutions.read(file, known).selected)
                return
            problem = setpart.read(file, format=None if reader == "detected" else reader)
        except setpart.InputError as error:
            assert str(error).startswith("<file>")
            return
        if problem.num_items < 1000:  # a header may add many, which only costs time
            problem.write(text := io.StringIO(), format="json")
            again = setpart.read(io.StringIO(text.getvalue()), format="json")
            assert (again.costs == problem.costs).all()
            assert [*again.names, *again.items] == [*problem.names, *problem.items]

    atheris.Setup([sys.argv[0], *options], one_input)
    atheris.Fuzz()


def run_child(command, reader, options, environment=None):
    """Fuzzes in a process of its own, since libFuzzer ends the one that it is in. Gives its log."""
    FAILURES.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as folder:
        (corpus := Path(folder, "corpus")).mkdir()
        for number, seed in enumerate(seeds(reader)):
            (corpus / str(number)).write_bytes(seed)
        (words := Path(folder, "words")).write_text(
            "".join('"' + word.replace('"', r"\"") + '"\n' for word in WORDS.split())
        )
        options = [*options, "-seed=1", "-max_len=2000", "-timeout=20", f"-dict={words}"]
        done = subprocess.run(
            [sys.executable, *command, *options, f"-artifact_prefix={FAILURES / reader}-", corpus],
            capture_output=True,
            env=os.environ | {"PYTHONHASHSEED": "0"} | (environment or {}),
        )
    log = (done.stderr + done.stdout).decode(errors="replace")
    if done.returncode:
        sys.exit(f"{reader} failed:\n{log[-20_000:]}")
    return log


def main(runs=USUAL_RUNS, *readers):
    for reader in readers or SEEDS:
        count = int(runs) // 10 if reader == "xlsx" else int(runs)  # openpyxl is that slow
        run_child([__file__, "--child", reader], reader, [f"-runs={count}", "-verbosity=0"])
        print(f"{reader}: {count:,} inputs, and no fault", flush=True)


if __name__ == "__main__":
    if sys.argv[1:2] == ["--child"]:
        fuzz(sys.argv[2], sys.argv[3:])
    else:
        main(*sys.argv[1:])
