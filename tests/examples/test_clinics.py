"""The clinics example, against trying every choice of sites in a small county."""

from itertools import combinations

import pytest

pytest.importorskip("spopt", reason="the example needs spopt")

from examples import clinics

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")


def test_no_other_sites_reach_more_people():
    county = clinics.County(num_villages=80, num_sites=13)

    def people(sites):
        return county.people[county.reached(list(sites))].sum()

    opened = clinics.place(county)
    assert len(opened) == clinics.NUM_CLINICS
    assert people(opened) == max(map(people, combinations(range(13), clinics.NUM_CLINICS)))


def test_the_map_is_drawn(tmp_path, capsys):
    clinics.main(str(path := tmp_path / "map.png"))
    assert path.read_bytes().startswith(b"\x89PNG")
    assert "Found an optimal solution" in capsys.readouterr().out
