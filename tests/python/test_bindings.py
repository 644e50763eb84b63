"""Python's habits: arrays, values, blocks, errors and pickles."""

import io
import pickle
import re
import subprocess
import sys

import numpy as np
import PIL.Image
import pytest
from conftest import PROGRAMS, ROOT

import trapeze
from trapeze import Canvas, Image, Path, Surface, Transform, _enums, memory_device

RGBA = np.random.default_rng(1).integers(0, 256, (6, 9, 4), np.uint8)


def canvas_of(width=8, height=8):
    return Canvas(Surface(memory_device(), (width, height)))


@pytest.mark.parametrize("view", [np.s_[:], np.s_[::-1], np.s_[:, ::2], np.s_[1:4, ::-1]])
@pytest.mark.parametrize("scale", [None, np.uint16(257), np.float32(1 / 255), 1 / 255])
def test_an_array_of_any_type_and_strides_comes_back(view, scale):
    rgb = RGBA[..., :3][view]
    given = rgb if scale is None else rgb.astype(type(scale)) * scale
    for array in given, np.asfortranarray(given):
        assert (Image(array).to_numpy() == np.dstack([rgb, np.full(rgb.shape[:2], 255)])).all()
    assert (Image(given[..., 0]).to_numpy()[..., 2] == rgb[..., 0]).all()


def test_alpha_is_straight_as_in_the_png_that_jupyter_shows():
    surface = Surface.from_numpy(memory_device(), RGBA)
    assert (surface.to_numpy() == PIL.Image.open(io.BytesIO(surface._repr_png_()))).all()
    error = abs(surface.to_numpy().astype(int) - RGBA) * RGBA[..., 3:] / 255
    assert error.max() <= 1


def test_a_borrowed_array_is_drawn_in_and_outlives_its_name():
    whole = np.zeros((10, 12, 4), np.uint8)
    canvas = Canvas(Surface.borrowing(whole[2:7, 3:10]))
    canvas.clear((255, 0, 0, 51))
    assert (whole[2:7, 3:10] == (0, 0, 51, 51)).all() and whole.sum() == 35 * 102
    whole[2, 3] = 255
    del whole
    assert tuple(canvas.target.to_numpy()[0, 0]) == (255, 255, 255, 255)


@pytest.mark.parametrize("call, kind, words", [
    (lambda: Image(np.zeros((4, 4, 2))), ValueError, "3 or 4 channels, not (4, 4, 2)"),
    (lambda: Image(np.zeros((4, 4), int)), TypeError, "uint8, uint16, bool, or floats"),
    (lambda: Path().add_polygon(np.zeros((4, 3))), ValueError, "(N, 2), not (4, 3)"),
    (lambda: Path().add_polygon("abc"), TypeError, "an array of numbers"),
    (lambda: Path.from_arrays([0, 4], [(0, 0)]), ValueError, "more points"),
    (lambda: Path.from_arrays([3], [(0, 0), (1, 1)], [9]), ValueError, "weight"),
    (lambda: Surface.borrowing(np.zeros((4, 8, 4), np.uint8)[:, ::2]), ValueError, "no gaps"),
    (lambda: canvas_of().draw_mesh([(0, 0)], [0, 0, 1]), ValueError, "index 1"),
    (lambda: canvas_of().draw_mesh([(0, 0)], [0, 0, 0], ["red"] * 2), ValueError, "2 colors"),
    (lambda: canvas_of().set_source("reed"), trapeze.BadArgumentError, "reed"),
    (lambda: canvas_of().set_pen(cap="flat"), ValueError, "butt, round, square"),
    (lambda: canvas_of().set_pen(widht=2), TypeError, "widht"),
    (lambda: canvas_of().set_source(canvas_of().target), ValueError, "device"),
    (lambda: trapeze.read_image("/nowhere.png"), trapeze.FileError, "/nowhere.png"),
    (lambda: trapeze.connect("/nowhere"), ConnectionError, "/nowhere"),
])
def test_an_error_has_its_kind_and_names_what_was_expected(call, kind, words):
    with pytest.raises(kind, match=re.escape(words)):
        call()


def test_a_mesh_comes_from_arrays():
    canvas = canvas_of()
    corners = np.array([(0, 0), (8, 0), (8, 8), (0, 8)])
    texture = Surface.from_numpy(canvas.target.device, RGBA[..., :3])
    canvas.draw_mesh(corners / 2, [(0, 1, 2), (0, 2, 3)], texture=texture, texels=corners / 2)
    assert (canvas.target.to_numpy()[:4, :4, :3] == RGBA[:4, :4, :3]).all()


def test_blocks_restore_the_state_and_a_group_that_raises_is_not_drawn():
    canvas = canvas_of()
    with pytest.raises(KeyError), canvas.group():
        canvas.translate(3, 0)
        canvas.paint()
        raise KeyError
    assert canvas.transform == Transform() and not canvas.target.to_numpy().any()
    with canvas.scope(), canvas.group(0.2):
        canvas.paint()
        canvas.paint()
    assert (canvas.target.to_numpy() == (0, 0, 0, 51)).all()


def test_paths_images_and_values_pickle():
    path = Path("M1,2 Q3,4 5,6 C1,1 2,2 3,0 A4,5 30 1 0 9,9 z l1,1").add_circle((0, 0), 2)
    for value in (path, Image(RGBA), Image(RGBA[..., 0], "a8"), trapeze.Pen(brush=path),
                  Transform.rotation(3), trapeze.Event("text", text="é")):
        assert pickle.loads(pickle.dumps(value)) == value


def test_transforms_compose_as_the_canvas_does():
    canvas = canvas_of()
    canvas.translate(3, 4)
    canvas.rotate(30)
    assert canvas.transform == Transform.translation(3, 4) @ Transform.rotation(30)
    assert canvas.transform.inverse()(canvas.transform((1, 2))) == pytest.approx((1, 2))


def test_a_paragraph_counts_characters():
    text = "één twéé drie"
    paragraph = trapeze.Paragraph(text, trapeze.Font("DejaVu Sans", 10), width=30)
    assert [text[line.begin:line.end] for line in paragraph.lines] == ["één ", "twéé ", "drie"]
    assert paragraph.position_at(paragraph.caret(7)[:2]) == 7


def test_svg_options_are_keyword_arguments():
    text = """<svg width="1in" height="1in"><switch id="a"><rect width="9" height="2"
              systemLanguage="de"/></switch></svg>"""
    drawing = trapeze.Svg.parse(text, language="de", element="a", dpi=192,
                                style_sheet="rect { height: 4px }")
    assert (drawing.width, drawing.height) == (18, 8)


def test_a_document_keeps_text_and_svg(tmp_path):
    document = trapeze.Document()
    trapeze.Svg.parse('<svg xmlns="http://www.w3.org/2000/svg"><text y="20">Hello</text></svg>') \
        .draw(Canvas(document.add_page(200, 100)))
    document.write_pdf(tmp_path / "a.pdf")
    assert b"Hello" in subprocess.check_output(["pdftotext", tmp_path / "a.pdf", "-"])


def test_a_page_takes_a_jpeg_and_a_link(tmp_path):
    photo = ROOT / "docs/gallery/photo.jpg"
    document = trapeze.Document()
    surface = Surface.from_file(document.device, photo)
    Canvas(surface).add_link((0, 0, 9, 9), "https://example.org/")
    document.add_page(surface, zoom=2)
    document.write_pdf(tmp_path / "a.pdf")
    assert photo.read_bytes() in document.encode_pdf()
    assert b"example.org" in subprocess.check_output(["pdfinfo", "-url", tmp_path / "a.pdf"])


def test_a_font_comes_from_bytes_and_its_axis_can_be_set():
    file = (PROGRAMS.parent / "tests/fonts/variable.ttf").read_bytes()
    font = trapeze.Font("Own", 10, set=trapeze.FontSet().with_face("Own", file))
    assert trapeze.Text("I", font.fitted({"wght": 900})).advance == pytest.approx(15)


def test_each_enum_has_the_order_of_its_twin_in_the_headers():
    headers = "".join(path.read_text() for folder in ("schema", "tessellation", "clientlib")
                      for path in (ROOT / folder).rglob("include/trapeze/*.h"))
    twins = dict(re.findall(r"enum class (\w+) : std::uint8_t {(.*?)}", re.sub("//.*", "", headers),
                            re.S))
    for name, enum in vars(_enums).items():
        if getattr(enum, "__module__", "") == _enums.__name__:
            members = re.findall(r"\w+", twins[name.replace("EventKind", "Kind")])
            assert [each.name.lower() for each in enum] == [each.rstrip("_") for each in members]


def test_the_stubs_declare_all_of_the_module_and_no_more():
    stub = (ROOT / "clientlib/python/trapeze/_native.pyi").read_text()
    for name, body in re.findall(r"^class ([A-Z]\w+).*:\n((?: .*\n)+)", stub, re.M):
        actual = vars(getattr(sys.modules["trapeze._native"], name))
        public = {member for member in actual if member[0] != "_"}
        assert set(re.findall(r"def ([a-z]\w*)", body)) == public, name
        assert all(getattr(getattr(trapeze, name), member).__doc__ for member in public), name


def test_halves_of_a_pixel_add_up_where_drawing_is_seamless():
    def alpha_on(surface, block=Canvas.scope):
        canvas = Canvas(surface)
        with block(canvas):
            canvas.fill_rect((0, 0, 0.5, 1))
            canvas.fill_rect((0.5, 0, 0.5, 1))
        return surface.to_numpy()[0, 0, 3]

    device = memory_device()
    assert alpha_on(Surface(device, (1, 1))) == 191
    assert alpha_on(Surface(device, (1, 1)), Canvas.seamless) == 255
    assert alpha_on(Surface.seamless(device, (1, 1))) == 255
    assert alpha_on(trapeze.Window(device, (1, 1), seamless=True)) == 255
