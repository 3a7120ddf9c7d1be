"""A whole file goes in, and the same file comes out."""

import numpy as np
import pytest
from differential import seeds
from random_datasets import WRITERS, contents


@pytest.mark.parametrize("seed", seeds(6))
@pytest.mark.parametrize("suffix", WRITERS)
def test_a_random_file_comes_back_whole(warm, tmp_path, suffix, seed):
    original, converted = (tmp_path / (name + suffix) for name in ("original", "converted"))
    WRITERS[suffix](original, np.random.default_rng(1000 + seed))
    assert warm("convert", original, converted).stderr == ""
    assert contents(converted) == contents(original)
    warm("compress", original, tmp_path / "a.mrtf", "--max-error", 0)
    warm("verify", tmp_path / "a.mrtf", "--against", original)
    assert warm("decompress", tmp_path / "a.mrtf", converted, "--force").stderr == ""
    assert contents(converted) == contents(original)
