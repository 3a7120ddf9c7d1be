"""The targets that map values, from the command to the independent reader, and checked with NumPy."""

import mrtf
import numpy as np
import pytest

RANDOM = np.random.default_rng(5)
WAVES = np.sin(np.arange(40) / 5) * np.cos(np.arange(30) / 4)[:, None] + 0.05 * RANDOM.normal(size=(6, 30, 40))
LEVELS = (np.where(abs(WAVES) < 0.2, 0, WAVES) * np.logspace(0, -5, 6)[:, None, None]).astype(np.float32)
LEVELS[:, 3, 4:9] = np.nan
VALID = np.isfinite(LEVELS)


def errors_by_level(back):
    return np.sqrt(np.nanmean((back - LEVELS).astype(float) ** 2, axis=(1, 2))) / np.nanstd(LEVELS, axis=(1, 2))


@pytest.mark.parametrize(
    ("options", "holds"),
    [
        ("--max-relative-error 0.05", lambda back: (abs(back - LEVELS) <= 0.05 * abs(LEVELS))[VALID]),
        ("--max-error 0.05 --keep-zeros --format tucker", lambda back: abs(back - LEVELS)[VALID] <= 0.05),
        ("--nrmse 0.1 --per-slice 0 --keep-zeros --tile 4,30,25", lambda back: errors_by_level(back) <= 0.1),
    ],
)
def test_both_readers_give_values_that_keep_the_promise(options, holds, warm, tmp_path):
    source, file, output = (tmp_path / name for name in ("a.npy", "a.mrtf", "back.npy"))
    np.save(source, LEVELS)
    assert warm.json("compress", source, file, *options.split())["edition"] == 2
    warm("decompress", file, output)
    back = np.load(output)
    assert holds(back).all()
    assert not back[LEVELS == 0].any()
    assert np.nanmin(LEVELS) <= np.nanmin(back) and np.nanmax(back) <= np.nanmax(LEVELS)
    np.testing.assert_allclose(mrtf.read(file), back, rtol=2e-7)
    np.testing.assert_allclose(mrtf.open(file)[1::2, 5, ::3], back[1::2, 5, ::3], rtol=2e-7)

    measured = warm.json("verify", file, "--against", source)
    difference, nonzero = back.astype(float) - LEVELS, VALID & (LEVELS != 0)
    assert measured["zeros_changed"] == 0
    assert measured["mean_error"] == pytest.approx(np.nanmean(difference))
    assert measured["max_relative_error"] == pytest.approx(abs(difference[nonzero] / LEVELS[nonzero]).max())


def test_the_first_edition_refuses_what_needs_a_map(warm, tmp_path):
    np.save(tmp_path / "a.npy", LEVELS)
    arguments = "compress", tmp_path / "a.npy", tmp_path / "a.mrtf", "--edition", 1, "--nrmse", 0.1
    assert "--keep-zeros" in warm(*arguments, "--keep-zeros", status=2).stderr
    assert warm.json(*arguments)["edition"] == 1


def test_the_python_writer_keeps_to_the_first_edition(tmp_path):
    tensor = mrtf.Tensor("lowrank", [[np.ones((3, 1)), np.ones((2, 1))]])
    with pytest.raises(ValueError, match="'valid-range' needs edition 2"):
        mrtf.write(tmp_path / "a.mrtf", tensor, metadata=mrtf.Metadata(valid_range=(0, 1)), edition=1)
    assert not list(tmp_path.iterdir())


def test_info_shows_the_clamp_and_verify_checks_the_range(warm, folder):
    rain = np.maximum(WAVES[0], 0).astype(np.float32)
    np.save(folder / "rain.npy", rain)
    np.save(folder / "wetter.npy", np.maximum(rain, np.float32(1e-4)))
    warm("compress", "rain.npy", "a.mrtf", "--error", 0.2)
    assert warm.json("info", "a.mrtf")["clamp"] == pytest.approx([0, rain.max()])
    assert "kept within 0" in warm("info", "a.mrtf").stdout
    warm("verify", "a.mrtf", "--against", "rain.npy")
    assert "outside the original's range" in warm("verify", "a.mrtf", "--against", "wetter.npy", status=1).stderr
