"""What the plots draw, read back from matplotlib's own objects, and the notebook's tables."""

import html
import io
import re
from types import SimpleNamespace

import matplotlib
import numpy as np
import pytest
from matplotlib import pyplot

import setpart
import setpart.plot
from tests.helpers.generators import planted_case
from tests.helpers.processes import run_python

pytestmark = pytest.mark.filterwarnings("error::UserWarning")


@pytest.fixture(autouse=True)
def _without_a_screen():
    matplotlib.use("Agg")
    yield
    pyplot.close("all")


def marks(ax):
    """The middle of each mark, as (item, row), by the layer's label."""
    return {
        layer.get_label(): {
            tuple(np.rint(path.vertices[:4].mean(axis=0)).tolist()) for path in layer.get_paths()
        }
        for layer in ax.collections
        if not layer.get_label().startswith("_")
    }


def texts(labels):
    return [label.get_text() for label in labels]


def test_progress_draws_the_history_and_ends_at_the_result():
    result = setpart.solve(planted_case(1).problem())
    lines = {line.get_label(): line.get_ydata() for line in setpart.plot.progress(result).lines}
    history = np.array(result.stats.history, float)
    np.testing.assert_array_equal(lines["best solution"], [*history[:, 1], result.objective])
    np.testing.assert_array_equal(lines["bound"], [*history[:, 2], result.bound])


def test_a_wild_start_does_not_flatten_the_rest():
    def limits(*history):
        stats = SimpleNamespace(seconds=10, history=history)
        result = SimpleNamespace(status="optimal", objective=1e2, bound=1e2, gap=0, stats=stats)
        return setpart.plot.progress(result).get_ylim()

    low, high = limits((0.1, 9000, 0), (0.5, 104, 96), (5, 101, 99))
    assert 90 < low < 96 and 104 < high < 110
    assert limits((0.1, 9000, 0), (5, 104, 96))[1] > 9000


def test_solution_marks_which_set_covers_which_item():
    sets = {"late": ["b", "c"], "unused": ["a", "b", "c", "d"], "early": ["a", "b"]}
    problem = setpart.Problem(sets, [1, 9, 1], lower={"d": 0}, upper=None)
    given = pyplot.subplots()[1]
    assert setpart.plot.solution(problem, setpart.solve(problem), ax=given) is given
    assert texts(given.get_xticklabels()) == ["a", "b", "c", "d"]
    assert texts(given.get_yticklabels()) == ["early", "late"]
    assert marks(given) == {
        "covered once": {(0, 0), (2, 1)},
        "covered more than once": {(1, 0), (1, 1)},
        "not covered": {(3, 0)},
    }


def test_800_items_are_all_marked_and_only_some_named():
    problem = setpart.Problem([range(start, 800, 100) for start in range(100)])
    ax = setpart.plot.solution(problem, setpart.solve(problem))
    assert marks(ax) == {"covered once": {(item, item % 100) for item in range(800)}}
    ax.figure.draw_without_rendering()
    for labels in (ax.get_xticklabels(), ax.get_yticklabels()):
        boxes = [label.get_window_extent() for label in labels]
        assert len(boxes) > 5
        assert not any(map(lambda one, other: one.overlaps(other), boxes, boxes[1:]))


@pytest.mark.parametrize("sets", [{r"$\oops$": ["$a_$", "x" * 500]}, {}, {"empty": []}])
def test_odd_problems_are_drawn(sets):
    problem = setpart.Problem(sets, maximize=True)
    picture = io.BytesIO()
    setpart.plot.solution(problem, setpart.solve(problem)).figure.savefig(picture, format="png")
    assert picture.getvalue().startswith(b"\x89PNG")


def test_with_no_solution_there_is_only_progress_to_draw():
    problem = setpart.Problem([[1]], items=[1, 2])
    result = setpart.solve(problem)
    assert setpart.plot.progress(result).get_title("left") == "Infeasible"
    with pytest.raises(setpart.InputError, match="no solution to draw"):
        setpart.plot.solution(problem, result)
    with pytest.raises(setpart.InputError, match="covers item 2 0 times"):
        setpart.plot.solution(problem, setpart.solve(setpart.Problem([[1]])))


def test_without_matplotlib_the_message_says_what_to_install(tmp_path):
    code = """
        import sys
        from setpart._cli import main
        sys.modules["matplotlib"], sys.stderr = None, sys.stdout
        print(main(["solve", "-", "--plot", "a.png"]))
    """
    assert re.fullmatch(r"setpart: .* pip install .*plot.*\n2\n", run_python(code, tmp_path))


def test_a_notebook_shows_names_as_text_and_cuts_long_lists_short():
    name = "<script>alert(1)</script>"
    problem = setpart.Problem({name: [name], **{f"s{k}": [f"i{k}"] for k in range(5000)}})
    for shown in (problem._repr_html_(), setpart.solve(problem)._repr_html_()):
        assert name not in shown
        assert name in html.unescape(shown)
        assert "4,991 more" in shown
        assert len(shown) < 4000


def test_a_solution_shows_its_uses():
    problem = setpart.Problem({"day": ["am"], "eve": ["pm"]}, lower=[3, 1], upper=None, max_uses=9)
    ax = setpart.plot.solution(problem, setpart.solve(problem))
    assert texts(ax.get_yticklabels()) == ["day \N{MULTIPLICATION SIGN}3", "eve"]
    assert marks(ax) == {"covered more than once": {(0, 0)}, "covered once": {(1, 1)}}


def test_a_solution_without_items_is_a_bar_for_each_set():
    limits = {"mix": setpart.Limit([2, 1], lower=5)}
    problem = setpart.Problem([[], []], max_uses=2, divisible=True, limits=limits)
    ax = setpart.plot.solution(problem, setpart.solve(problem))
    assert [bar.get_width() for bar in ax.patches] == [2, 1]
