"""matplotlib's figures, against its own Agg back end."""

import io

import numpy as np
import pytest
from figures import FIGURES
from matplotlib.backends import backend_agg
from matplotlib.figure import Figure
from PIL import Image, ImageFilter

from trapeze.mpl import FigureCanvas


def saved(draw, canvas_class, **options):
    figure = canvas_class(Figure()).figure
    draw(figure)
    file = io.BytesIO()
    figure.savefig(file, pil_kwargs={"compress_level": 0}, **options)
    return Image.open(file).convert("RGB")


def share_that_differs(a, b):
    first, second = (np.asarray(each.filter(ImageFilter.GaussianBlur(1.5)), int) for each in (a, b))
    return (abs(first - second).max(axis=2) > 50).mean()


@pytest.mark.parametrize("name", FIGURES)
def test_a_figure_looks_as_agg_draws_it(name, monkeypatch, tmp_path):
    expected = saved(FIGURES[name], backend_agg.FigureCanvasAgg)
    monkeypatch.delattr(backend_agg, "_RendererAgg")
    actual = saved(FIGURES[name], FigureCanvas)
    if (share := share_that_differs(actual, expected)) >= 0.002:
        actual.save(tmp_path / "actual.png")
        expected.save(tmp_path / "expected.png")
        pytest.fail(f"{share:.2%} of the pixels differ; see {tmp_path}")


def test_the_measure_tells_two_figures_apart():
    a, b = (saved(FIGURES[name], FigureCanvas) for name in ("lines", "gaps"))
    assert share_that_differs(a, b) > 0.01


def test_a_tight_box_at_another_resolution_is_aggs():
    actual, expected = (saved(FIGURES["lines"], canvas, dpi=173, bbox_inches="tight")
                        for canvas in (FigureCanvas, backend_agg.FigureCanvasAgg))
    assert actual.size == expected.size
    assert share_that_differs(actual, expected) < 0.002


@pytest.mark.parametrize("kind, start", [("jpg", b"\xff\xd8"), ("tiff", b"II"), ("webp", b"RIFF"),
                                         ("pdf", b"%PDF"), ("raw", b"\xff" * 4)])
def test_every_format_is_saved(kind, start):
    file = io.BytesIO()
    FigureCanvas(Figure((1, 1))).figure.savefig(file, format=kind)
    assert file.getvalue().startswith(start)


def test_a_transparent_figure_keeps_its_alpha():
    figure = FigureCanvas(Figure((1, 1), facecolor=(1, 0, 0, 0.2))).figure
    figure.canvas.draw()
    assert (np.asarray(figure.canvas.buffer_rgba()) == (255, 0, 0, 51)).all()


def test_a_restored_region_takes_away_what_was_drawn_since():
    canvas = FigureCanvas(Figure())
    axes = canvas.figure.subplots()
    line, = axes.plot([0, 1], animated=True)
    canvas.draw()
    before, region = canvas.tostring_rgb(), canvas.copy_from_bbox(axes.bbox)
    axes.draw_artist(line)
    assert canvas.tostring_rgb() != before
    canvas.restore_region(region)
    assert canvas.tostring_rgb() == before


def test_smooth_cells_have_no_hairlines_between_them():
    def draw(figure):
        x, y = np.random.default_rng(1).random((2, 80)) * 3 - 1
        axes = figure.add_axes([0, 0, 1, 1], frameon=False, xticks=[], yticks=[])
        axes.tripcolor(x, y, np.zeros(80), cmap="gray", antialiased=True)
        axes.set(xlim=(0, 1), ylim=(0, 1))

    assert np.max(saved(draw, FigureCanvas)) == 0
    assert np.max(saved(draw, backend_agg.FigureCanvasAgg)) > 40


def test_the_buffer_has_what_was_last_drawn_or_asked_for():
    canvas = FigureCanvas(Figure((1, 1), facecolor="red"))
    canvas.draw_idle()
    assert (np.asarray(canvas.buffer_rgba()) == (255, 0, 0, 255)).all()
    canvas.figure.savefig(io.BytesIO(), dpi=50)
    assert np.asarray(canvas.buffer_rgba())[..., 0].sum() == 50 * 50 * 255
