"""The C and Cython extension examples, and extensions that were built for another release."""

import re

import pytest

import setpart
from tests.helpers.builds import build_extension
from tests.helpers.headers import INCLUDE
from tests.helpers.processes import run_python

IMPORT_ERROR = """
    try:
        import queens
    except ImportError as error:
        print(error)
"""


@pytest.fixture(scope="module")
def queens(tmp_path_factory):
    return build_extension("c_extension", tmp_path_factory.mktemp("queens"))


def queens_from_another_release(folder, *changes):
    """Builds with headers in which each (pattern, replacement) has been made once."""
    headers = {path.name: path.read_text(encoding="utf-8") for path in INCLUDE.glob("*.h")}
    for pattern, replacement in [(r'(define SETPART_VERSION) ".*?"', r'\1 "9.9.9"'), *changes]:
        (name,) = (name for name, text in headers.items() if re.search(pattern, text, re.DOTALL))
        headers[name] = re.sub(pattern, replacement, headers[name], count=1, flags=re.DOTALL)
    return build_extension("c_extension", folder, headers)


def test_the_c_extension_gives_the_known_counts_of_queens(queens):
    printed = run_python("import queens; print(*map(queens.count, range(1, 9)))", cwd=queens)
    assert printed == "1 0 0 2 10 4 40 92\n"


def test_the_cython_extension_agrees_with_brute_force(tmp_path):
    printed = run_python(
        """
        from dataclasses import replace
        import numpy as np, scenarios
        from tests.helpers.oracles import brute_force_optimum
        from tests.helpers.generators import Case

        sets = [[0], [1], [2], [3], [0, 1], [1, 2], [2, 3], [0, 3], [0, 1, 2]]
        case = Case(4, sets, [], [1] * 4, [1] * 4)
        indptr = np.cumsum([0, *map(len, sets)], dtype=np.int32)
        indices = np.concatenate(sets, dtype=np.int32)
        costs = np.random.default_rng(0).integers(-5, 20, (50, len(sets))).astype(float)
        expected = [brute_force_optimum(replace(case, costs=row)) for row in costs.tolist()]
        print(scenarios.least_costs(indptr, indices, costs, 4).tolist() == expected)

        costs[7, 2] = np.nan
        try:
            scenarios.least_costs(indptr, indices, costs, 4)
        except ValueError as error:
            print(error)
        """,
        cwd=build_extension("cython_extension", tmp_path),
    )
    assert re.fullmatch(r"True\nscenario 7: .*set 2.*\n", printed)


def test_an_extension_built_with_a_shorter_table_and_options_still_works(tmp_path):
    queens_from_another_release(
        tmp_path,
        (r"setpart_code \(\*relax\).*?(\} setpart_api;)", r"\1"),
        (r"int32_t threads;.*?(\} setpart_options;)", r"\1"),
        (r"1,[\s\\]*SETPART_METHOD_AUTO,.*?\}", "}"),
    )
    assert run_python("import queens; print(queens.count(6))", cwd=tmp_path) == "4\n"


def test_an_extension_built_for_another_abi_is_refused(tmp_path):
    queens_from_another_release(tmp_path, (r"(define SETPART_ABI_VERSION) \d+", r"\1 99"))
    assert run_python(IMPORT_ERROR, cwd=tmp_path) == (
        "this extension was built for setpart 9.9.9 (ABI 99), "
        f"but setpart {setpart.__version__} (ABI 1) is installed; rebuild the extension\n"
    )


def test_an_extension_that_needs_a_longer_table_is_refused(tmp_path):
    queens_from_another_release(tmp_path, (r"\} setpart_api;", r"void (*later)(void); \g<0>"))
    assert run_python(IMPORT_ERROR, cwd=tmp_path) == (
        "this extension was built for setpart 9.9.9, which has functions that the "
        f"installed setpart {setpart.__version__} lacks; upgrade setpart\n"
    )


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        ("import sys; sys.modules['setpart'] = None", "No module named 'setpart"),
        ("import setpart; del setpart.core._C_API", "has no C API"),
    ],
    ids=["no setpart", "no capsule"],
)
def test_an_extension_that_finds_no_table_is_refused(queens, damage, message):
    assert message in run_python(f"\n    {damage}{IMPORT_ERROR}", cwd=queens)
