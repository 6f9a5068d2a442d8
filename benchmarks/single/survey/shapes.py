"""All the shapes by name. A shape's docstring says what it is."""

from benchmarks.common.linear import Linear
from benchmarks.single.survey import goods, graphs, places, schedules, transport
from benchmarks.single.survey.sketch import Sketch

SHAPES = {
    shape.__name__.replace("_", "-"): shape
    for module in (transport, schedules, places, goods, graphs)
    for shape in module.SHAPES
}


def build(name: str, seed: int) -> Linear:
    SHAPES[name](sketch := Sketch(seed))
    return sketch.model()
