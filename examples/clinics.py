"""Place a few clinics within reach of the most people, and draw the map.

The model is the maximal covering model of PySAL's spopt, which builds it in PuLP. Only the solver
is ours. It needs `pip install spopt matplotlib`, and writes clinics.png or the file that is named.
"""

import sys
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Circle
from numpy.typing import NDArray
from spopt.locate import MCLP

import setpart.pulp

SIDE_KM, REACH_KM, NUM_CLINICS = 40, 5.0, 6


class County:
    """Villages that cluster around a few towns, and the sites where a clinic could stand."""

    def __init__(self, num_villages: int = 400, num_sites: int = 80) -> None:
        random = np.random.RandomState(3)
        towns = random.uniform(5, SIDE_KM - 5, (9, 2))
        scatter = random.normal(0, 4, (num_villages, 2))
        self.villages = np.clip(towns[random.randint(9, size=num_villages)] + scatter, 0, SIDE_KM)
        self.people = random.randint(50, 900, num_villages)
        self.sites = random.uniform(2, SIDE_KM - 2, (num_sites, 2))
        self.km = np.linalg.norm(self.villages[:, None] - self.sites, axis=2)

    def reached(self, opened: NDArray[Any]) -> NDArray[np.bool_]:
        return np.asarray((self.km[:, opened] <= REACH_KM).any(axis=1))


def place(county: County) -> NDArray[np.intp]:
    """The sites that are opened."""
    model = MCLP.from_cost_matrix(county.km, county.people, REACH_KM, NUM_CLINICS)
    model.solve(setpart.pulp.Solver(), results=False)
    return np.flatnonzero([site.value() for site in model.fac_vars])


def draw(county: County, opened: NDArray[np.intp]) -> Figure:
    figure = Figure(figsize=(7, 7.4), layout="constrained")
    ax, reached = figure.add_subplot(aspect="equal"), county.reached(opened)
    for site in county.sites[opened]:
        ax.add_patch(Circle(site, REACH_KM, color="#0072b2", alpha=0.12, linewidth=0))
    for which, colour, label in ((reached, "#0072b2", "reached"), (~reached, "#e69f00", "too far")):
        x, y = county.villages[which].T
        ax.scatter(x, y, county.people[which] / 25, colour, label=label, linewidths=0)
    ax.plot(*county.sites.T, "+", color="grey", label="possible site")
    ax.plot(*county.sites[opened].T, "P", color="black", markersize=11, label="clinic")
    share = county.people[reached].sum() / county.people.sum()
    ax.set_title(f"{len(opened)} clinics are within {REACH_KM:g} km of {share:.0%} of the people")
    ax.set(xlabel="km", ylabel="km")
    figure.legend(loc="outside lower center", ncols=4, frameon=False)
    return figure


def main(path: str = "clinics.png") -> None:
    county = County()
    draw(county, place(county)).savefig(path, dpi=120)
    print(f"The map is in {path}")


if __name__ == "__main__":
    main(*sys.argv[1:2])
