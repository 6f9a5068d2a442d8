"""The tiling example, against the known counts for pentominoes."""

import runpy

from examples import tiling


def test_pentominoes_have_their_63_orientations():
    assert sum(len(tiling.orientations(drawing)) for drawing in tiling.PIECES.values()) == 63


def test_the_3_by_20_board_has_two_tilings_each_in_four_mirror_images(capsys):
    variables = runpy.run_path(tiling.__file__, run_name="__main__")
    found = {tuple(picture) for picture in variables["found"]}
    assert len(found) == 8
    assert "8 tilings" in capsys.readouterr().out
    for picture in found:
        assert sorted("".join(picture)) == sorted("".join(tiling.PIECES) * 5)
        assert picture[::-1] in found
        assert tuple(row[::-1] for row in picture) in found
