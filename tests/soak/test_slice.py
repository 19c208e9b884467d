"""A quick slice of ``make soak``."""

import pytest

from soak.running import run_case


@pytest.mark.parametrize("first", range(0, 300, 50))
def test_a_slice_of_the_soak(first):
    results = [run_case(seed) for seed in range(first, first + 50)]
    assert [(r.seed, r.detail) for r in results if r.verdict == "wrong"] == []
    assert sum(result.verdict == "right" for result in results) >= 45
