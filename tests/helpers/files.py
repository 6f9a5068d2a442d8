"""Reads text as a file, and gives problems as plain values that tests can compare."""

import io
import itertools
import warnings

import pytest

import setpart


def opened(content, name=None):
    file = io.BytesIO(content.encode() if isinstance(content, str) else content)
    if name is not None:
        file.name = name
    return file


def read(content, name=None, **keywords):
    return setpart.read(opened(content, name), **keywords)


def refusal(content, name=None, **keywords):
    """The message with which a file is refused."""
    with pytest.raises(setpart.InputError) as caught:
        read(content, name, **keywords)
    return str(caught.value)


def outcome(content, name=None, **keywords):
    """The problem, or None if it is refused, and each warning or refusal."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            problem = read(content, name, **keywords)
        except setpart.InputError as error:
            return None, [str(error)]
    return problem, [str(warning.message) for warning in caught]


def written(problem, format):
    text = io.StringIO()
    problem.write(text, format=format)
    return text.getvalue()


def sets_of(problem):
    """Each set's cost and labels, by name."""
    indptr, indices, costs = (array.tolist() for array in problem._arrays())
    return {
        name: (cost, {problem.items[item] for item in indices[start:end]})
        for name, cost, (start, end) in zip(
            problem.names, costs, itertools.pairwise(indptr), strict=True
        )
    }


def limits_of(problem):
    """Each item's lower and upper limit, by label, with None for no limit."""
    pairs = map(problem._limits_of, range(problem.num_items))
    return {
        item: (lower, None if upper == 2**63 - 1 else upper)
        for item, (lower, upper) in zip(problem.items, pairs, strict=True)
    }


def rules_of(problem):
    rules = problem._rules()
    return {name: rules[name] for name in ("min_sets", "max_sets", "maximize", "offset")}


def everything(problem):
    """All that a problem holds, in its order."""
    return list(sets_of(problem).items()), list(limits_of(problem).items()), rules_of(problem)


def solutions_of(problem):
    """The objective of every solution, by its positions, found by checking every subset."""
    found = {}
    for size in range(problem.num_sets + 1):
        for selected in itertools.combinations(range(problem.num_sets), size):
            try:
                found[selected] = problem.check(selected)
            except setpart.InputError:
                continue
    return found
