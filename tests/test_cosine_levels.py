"""Cosine levels through the command, against dense NumPy and the independent Python reader."""

import mrtf as package
import numpy as np
import pytest

SHAPE = (21, 26, 10)
KINDS = {"block": "block", "cosine": "cosine", "mixed": ("cosine", "block", "cosine")}


def ext_matrix(kind, coarse, fine, width):
    if kind == "block":
        return np.eye(coarse)[np.arange(fine) // width]
    basis = [np.cos(np.pi * np.outer(np.arange(n) + 0.5, np.arange(coarse)) / n) for n in (coarse, fine)]
    return basis[1] @ np.linalg.inv(basis[0])


def random_train(ext, seed, batch=2):
    """A tensor of depth 2, and each of its levels extended by the definition."""
    rng = np.random.default_rng(seed)
    kinds = [ext] * 3 if isinstance(ext, str) else ext
    levels, extended = [], []
    for width in batch**2, batch, 1:
        cores = [rng.normal(size=(a, -(-n // width), b)) for a, n, b in zip((1, 2, 2), SHAPE, (2, 2, 1), strict=True)]
        maps = [ext_matrix(kind, core.shape[1], n, width) for kind, core, n in zip(kinds, cores, SHAPE, strict=True)]
        levels.append(cores)
        extended.append(np.einsum("xia,ajb,bky,Ii,Jj,Kk->IJK", *cores, *maps, optimize=True))
    return package.Tensor("tt", levels, batch=batch, ext=ext), extended


def smooth_field(shape=SHAPE):
    x = np.meshgrid(*(np.linspace(0, 1, n) for n in shape), indexing="ij")
    return np.sin(7 * x[0] * x[1] + 3 * x[2] ** 2) + np.exp(-9 * (x[0] - x[1] + x[2] / 3) ** 2)


def error(actual, expected):
    return np.linalg.norm(actual - expected) / np.linalg.norm(expected)


@pytest.fixture
def restored(warm, tmp_path):
    def decompress(path, *options):
        warm("decompress", path, tmp_path / "back.npy", "--force", *options)
        return np.load(tmp_path / "back.npy")

    return decompress


def test_every_view_of_a_cosine_tensor_has_its_values(warm, restored, tmp_path):
    tensor, levels = random_train(KINDS["mixed"], 1)
    whole, path = sum(levels), tmp_path / "a.mrtf"
    package.write(path, tensor)
    assert package.open(path).tensor.ext == KINDS["mixed"]
    assert warm.json("info", path)["exts"] == ["cosine,block,cosine"]
    warm("export", path, tmp_path / "cores.npz")
    warm("import", tmp_path / "cores.npz", tmp_path / "imported.mrtf")
    means = whole.reshape(7, 3, 13, 2, 2, 5).mean(axis=(1, 3, 5))
    for actual, expected in [
        (np.asarray(tensor), whole),
        (np.einsum("xia,ajb,bky->ijk", *tensor.to_tensorly()), whole),
        (package.open(path)[17:2:-4, 5, 3:], whole[17:2:-4, 5, 3:]),
        (restored(path), whole),
        (restored(path, "--region", "17:2:-4,5,3:"), whole[17:2:-4, 5, 3:]),
        (restored(path, "--up-to-level", 1), levels[0] + levels[1]),
        (restored(path, "--downsample", "3,2,5"), means),
        (np.asarray(package.open(path).downsample((3, 2, 5))), means),
        (restored(tmp_path / "imported.mrtf"), whole),
    ]:
        assert error(actual, expected) < 1e-12


@pytest.mark.parametrize(
    ("first", "second"), [("block", "cosine"), ("cosine", "cosine"), ("cosine", "mixed"), ("mixed", "block")]
)
def test_arithmetic_between_kinds(first, second, warm, restored, tmp_path):
    a, b, out = (tmp_path / name for name in ("a.mrtf", "b.mrtf", "out.mrtf"))
    values = []
    for path, (tensor, levels) in (a, random_train(KINDS[first], 2)), (b, random_train(KINDS[second], 3, batch=3)):
        package.write(path, tensor)
        values.append(sum(levels))
    x, y = values
    np.save(tmp_path / "v.npy", np.arange(21.0))
    assert float(warm("dot", a, b).stdout) == pytest.approx(np.vdot(x, y), rel=1e-9)
    for command, expected, allowed in [
        (("subtract", a, b, out), x - y, 1e-12),
        (("add", a, b, out, "--error", 0.1), x + y, 0.1),
        (("multiply", a, b, out), x * y, 1e-12),
        (("multiply", a, a, out, "--error", 0.1), x * x, 0.1),
        (("mean", a, out, "--mode", 2), x.mean(axis=2), 1e-12),
        (("contract", a, out, "--mode", 0, "--vector", tmp_path / "v.npy"), np.tensordot(np.arange(21.0), x, 1), 1e-12),
    ]:
        warm(*command, "--force")
        assert error(restored(out), expected) <= allowed, command
        assert error(package.read(out), expected) <= allowed, command
    warm("add", a, b, out, "--force")
    assert error(np.asarray(package.open(out).tensor), x + y) < 1e-12
    assert error(np.asarray(package.open(out).up_to_level(1)), restored(out, "--up-to-level", 1)) < 1e-12


@pytest.mark.parametrize(
    "options",
    [
        "--rank 4 --depth 2 --format tucker --solver alternating",
        "--rank 6 --depth 1 --format cp --solver levelwise --sweeps 5",
        "--rank 4 --depth 2 --tile 12,16,10 --encoding quantized",
        "--error 0.1 --depth 2",
        "--error 0.05 --minimize numbers --format tt --depth 1",
    ],
)
def test_compress_stores_cosines_and_reports_their_error(options, warm, restored, tmp_path):
    field, path = smooth_field(), tmp_path / "a.mrtf"
    np.save(tmp_path / "a.npy", field)
    reported = warm.json("compress", tmp_path / "a.npy", path, "--ext", "cosine", *options.split())["error"]
    assert all("cosine" in kinds for kinds in warm.json("info", path)["exts"])
    assert warm.json("info", path)["edition"] == 2
    assert error(restored(path), field) == pytest.approx(reported, rel=1e-6)
    assert error(package.read(path), field) == pytest.approx(reported, rel=1e-6)
    assert reported <= 0.1


def test_auto_takes_cosines_for_smooth_values_unless_the_edition_has_none(warm, tmp_path):
    source, path = tmp_path / "a.npy", tmp_path / "a.mrtf"
    np.save(source, smooth_field())
    compress = "compress", source, path, "--rank", "6,0", "--force"
    blocks = warm.json(*compress)["error"]
    assert warm.json(*compress, "--ext", "auto")["error"] < blocks / 2
    warm("report", path, tmp_path / "a.html")
    assert warm.json(*compress, "--ext", "auto", "--edition", 1)["error"] == blocks
    assert "--ext cosine needs edition 2" in warm(*compress, "--ext", "cosine", "--edition", 1, status=None).stderr
    assert "one for each mode" in warm(*compress, "--ext", "cosine,block", status=None).stderr
    assert "block, cosine or auto" in warm(*compress, "--ext", "sine", status=2).stderr


def test_a_compressed_input_keeps_its_kinds_unless_others_are_given(warm, restored, tmp_path):
    tensor, levels = random_train("cosine", 4)
    source, path = tmp_path / "a.mrtf", tmp_path / "b.mrtf"
    package.write(source, tensor)
    for options, kind in ((), "cosine"), (("--ext", "block"), "block"), (("--edition", 1), "block"):
        warm("compress", source, path, "--rank", 6, "--depth", 2, "--force", *options)
        assert package.open(path).tensor.ext == (kind,) * 3
        assert error(restored(path), sum(levels)) < 1e-9


def test_python_refuses_kinds_that_do_not_fit(tmp_path):
    tensor, _ = random_train("cosine", 5)
    for ext, words in ("auto", "decompose"), ("sine", "'block' or 'cosine'"), (["cosine"] * 2, "each of 3 modes"):
        with pytest.raises(ValueError, match=words):
            package.Tensor("tt", tensor.levels, ext=ext)
    with pytest.raises(ValueError, match="needs edition 2"):
        package.write(tmp_path / "a.mrtf", tensor, edition=1)
