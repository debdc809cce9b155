"""The songs benchmark's measures, and the tuning tool's view of the source."""

import ast

import pytest

from benchmarks.bass import measure
from benchmarks.songs import Song
from oscfollower.outputs import Harmony
from tools.tune_bass import edited_source, neighbours, tuned_numbers

SONG = Song(None, [1.0, 2.0, 3.0, 4.0], [0, 7, 0, 7], [set(), set(), {0}, {1}])


def announce(at, root, notice=0.1):
    return Harmony(at - notice, at, at - 2 if at >= 3 else None, root, "", (), 1.0)


def test_a_doubled_tempo_costs_only_precision():
    doubled = [announce(half / 2, SONG.roots[half // 2 - 1]) for half in range(2, 9)]
    assert measure(SONG, doubled) == pytest.approx((1, 1, 1, 1, 4 / 7))


def test_a_late_announcement_leaves_the_note_before_it_playing():
    late = [announce(1, 0), announce(2, 7), announce(3, 0), announce(4, 7, notice=-0.05)]
    figures = measure(SONG, late)
    assert (figures.roots, figures.changes, figures.beats) == pytest.approx((3 / 4, 2 / 3, 3 / 4))


def test_every_tuned_number_is_found_and_can_be_moved():
    numbers = list(tuned_numbers())
    for module in {number.module for number in numbers}:
        shipped = ast.dump(ast.parse(edited_source(module, {})))
        assert ast.dump(ast.parse(edited_source(module, {n: n.shipped for n in numbers}))) == shipped
        assert (
            ast.dump(ast.parse(edited_source(module, {n: neighbours(n.shipped)[0] for n in numbers})))
            != shipped
        )
    assert all(neighbours(n.shipped)[0] < n.shipped < neighbours(n.shipped)[1] for n in numbers)
