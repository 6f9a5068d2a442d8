"""What PuLP's comment `*SENSE:Maximize` means, in an MPS file that has no OBJSENSE.

PuLP 3 writes the costs as they are, and PuLP 4 negates them. Only the exponents tell the two apart:
Python writes e+00 and e-07, and PuLP 4's Rust writes e0 and e-7.
"""

from __future__ import annotations

import re
import warnings

from ..._linear.model import Model
from ..common.source import Source

_COMMENT = re.compile(rb"(?:\s*+\*[^\n]*+)*?\s*+\*SENSE:\s*Max", re.IGNORECASE)
_MANTISSA = rb"\.[0-9]{12}e"
_PULP_3 = re.compile(_MANTISSA + rb"(?:\+[0-9]|-0[0-9])")
_PULP_4 = re.compile(_MANTISSA + rb"(?:[0-9]|-[1-9]\s)")
_ADVICE = (
    "put the line OBJSENSE MAX in its place if they are the model's own, or OBJSENSE MIN if they"
    " are negated, as PuLP 4 writes them; writeMPS(..., with_objsense=True) leaves no doubt"
)


def apply(source: Source, model: Model) -> None:
    """Give the model the sense and the costs that its author meant."""
    if not (comment := _COMMENT.match(source.data)):
        return
    model.maximize = True
    as_they_are, negated = (bool(style.search(source.data)) for style in (_PULP_3, _PULP_4))
    if negated and not as_they_are:
        model.costs, model.offset = 0.0 - model.costs, 0.0 - model.offset
    elif negated == as_they_are and model.costs.any():
        message = f"*SENSE:Maximize does not say whether the costs are negated; {_ADVICE}"
        doubt = source.error(message, source.line_at(comment.end()))
        # Typed by hand, with nothing negative: earlier releases maximise these, and rightly.
        if negated or (model.costs < 0).any():
            raise doubt
        warnings.warn(f"{doubt}. They were taken as they are", UserWarning, stacklevel=7)
