"""Runs the extension in real Inkscape and checks count, area and position: python inkscape_plugin.py BINARY"""

import math
import re
import subprocess
import sys
import xml.etree.ElementTree as ElementTree
import zlib
from pathlib import Path

from host_profile import installed
from shapely import Point, Polygon, affinity, box, union_all

SVG, LABEL = "{http://www.w3.org/2000/svg}", "{http://www.inkscape.org/namespaces/inkscape}label"
EXTENSION = "org.graincut.split"
DEBIAN_INKEX = Path("/usr/share/inkscape/extensions")
NEWEST_INKEX = Path(__file__).resolve().parents[2] / "target/newest-inkex"

# A counter with a round end, a round hole and a square one, in millimetres.
OUTLINE = "M0,0 H1000 A400,400 0 0 1 1000,800 H0 Z M700,100 h90 v90 h-90 Z"
OUTLINE += " M200,400 a100,100 0 0 0 200,0 a100,100 0 0 0 -200,0 Z"
COUNTER = (
    (box(0, 0, 1000, 800) | Point(1000, 400).buffer(400, 512))
    - Point(300, 400).buffer(100, 512)
    - box(700, 100, 790, 190)
)

# The root's attributes, and the millimetres in a user unit along x and y.
PAGES = {
    "mm": ('width="2000mm" height="1500mm" viewBox="0 0 2000 1500"', 1, 1),
    "inch, offset and letterboxed": ('width="100in" height="50in" viewBox="-7 3 50 50"', 25.4, 25.4),
    "stretched": ('width="200cm" height="100cm" viewBox="0 0 500 500" preserveAspectRatio="none"', 4, 2),
    "no viewBox": ('width="8000" height="6000"', 25.4 / 96, 25.4 / 96),
    "no size": ('width="100%" height="100%" viewBox="5 5 8000 6000"', 25.4 / 96, 25.4 / 96),
}


def document(page, body):
    root, x, y = PAGES[page]
    return f"""<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"
      xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape" {root}><!-- a comment -->
      <g inkscape:groupmode="layer" inkscape:label="Art" transform="scale({1 / x} {1 / y})">{body}</g></svg>"""


def run(profile, drawing, selection="", times=1, **settings):
    """The document after the extension."""
    home, environment = profile
    values = " ".join(f'{EXTENSION}.{name}="{value}"' for name, value in settings.items())
    (home / ".config/inkscape/preferences.xml").write_text(
        f'<inkscape version="1"><group id="extensions" {values}/></inkscape>'
    )
    (home / "in.svg").write_text(drawing)
    actions = [f"select-by-id:{selection}"] * bool(selection) + [f"{EXTENSION}.noprefs"] * times
    command = [
        "xvfb-run",
        "-a",
        "inkscape",
        "in.svg",
        "--batch-process",
        f"--actions={';'.join(actions)};export-filename:out.svg;export-do",
    ]
    subprocess.run(["timeout", "300", *command], cwd=home, env=environment, capture_output=True, check=True)
    return ElementTree.parse(home / "out.svg").getroot()


def shape(path, page):
    """A path of absolute M, L, A and Z in millimetres, with y down."""
    _, scale_x, scale_y = PAGES[page]
    data, rings = path.get("d"), []
    assert data.count("M") == data.count("Z") and path.get("transform") is None
    for letter, text in re.findall(r"([MLA])([^MLAZ]*)", data):
        numbers = [float(number) for number in re.split("[ ,]+", text.strip())]
        end = complex(numbers[-2] * scale_x, numbers[-1] * scale_y)
        if letter == "M":
            rings.append([])
        if letter == "A":
            start, radius, side = rings[-1][-1], numbers[0] * scale_x, 1 if numbers[4] else -1
            assert math.isclose(radius, numbers[1] * scale_y) and not numbers[3]
            half = math.asin(abs(end - start) / 2 / radius)
            center = (start + end) / 2 + side * 1j * (end - start) / 2 / math.tan(half)
            rings[-1] += [
                center + (start - center) * math.e ** (2j * side * half * step / 200) for step in range(1, 200)
            ]
        rings[-1].append(end)
    outer, *holes = ([(point.real, point.imag) for point in ring] for ring in rings)
    return Polygon(outer, holes)


def layers(root, role):
    return [layer for layer in root.findall(f"{SVG}g") if layer.get("data-graincut") == role]


def pieces(layer, page):
    return [shape(path, page) for path in layer.iter(f"{SVG}path") if path.get(LABEL) == "cut"]


def check_in_place(profile, page):
    """A selected clone in a turned group is split where it lies, and nothing else is."""
    body = f"""<path id="source" d="{OUTLINE}" fill-rule="evenodd" transform="translate(0 3000)"/>
      <g transform="translate(400 50) rotate(20)"><rect width="50" height="50" x="-300"/>
      <use id="counter" xlink:href="#source" transform="translate(0 -3000)"/></g>"""
    root = run(profile, document(page, body), "counter", unit="cm", width=30, joint="dovetail")
    (layer,) = layers(root, "pieces")
    found = pieces(layer, page)
    expected = affinity.translate(affinity.rotate(COUNTER, 20, origin=(0, 0)), 400, 50)
    assert len(found) == 3 and layer.get(LABEL).startswith("graincut: 3 pieces"), layer.get(LABEL)
    assert abs(sum(piece.area for piece in found) - expected.area) < 20
    assert union_all([piece.buffer(1e-4) for piece in found]).boundary.hausdorff_distance(expected.boundary) < 0.02
    assert sum(path.get("d").count("A") for path in layer.iter(f"{SVG}path") if path.get(LABEL) == "cut") in range(
        4, 20
    )
    assert root.find(f".//{SVG}path[@id='source']").get("d") == OUTLINE and root.find(f".//{SVG}use") is not None


def check_on_stock(profile):
    """With nothing selected everything is split, but not the pieces of an earlier run."""
    body = f'<path d="{OUTLINE}" fill-rule="evenodd"/><circle cx="1700" cy="200" r="100"/>'
    root = run(profile, document("mm", body), times=2, width=600, length=1500, grain="0", layout="stock")
    assert len(layers(root, "pieces")) == 2
    for layer, stock in zip(layers(root, "pieces"), layers(root, "stock")):
        found, sheets = pieces(layer, "mm"), [shape(path, "mm") for path in stock]
        assert len(found) == 3 and abs(union_all(found).area - COUNTER.area - math.pi * 100**2) < 20
        assert all(any(sheet.buffer(1e-3).contains(piece) for sheet in sheets) for piece in found)
        assert all(math.isclose(sheet.area, 600 * 1500) and sheet.bounds[1] > 1500 for sheet in sheets)


def check_keep_out(profile):
    """A layer that a setting names counts although it is not selected."""
    body = """<rect id="board" width="2000" height="1000"/></g><g inkscape:groupmode="layer" inkscape:label="Logo">
      <rect x="500" y="420" width="300" height="160"/>"""
    root = run(profile, document("mm", body), "board", width=600, grain="0", keep_out="Logo")
    found = pieces(layers(root, "pieces")[0], "mm")
    assert len(found) == 2 and any(piece.buffer(1e-3).contains(box(500, 420, 800, 580)) for piece in found)


def check_warning(profile):
    root = run(profile, document("mm", '<rect width="900" height="4"/>'), grain="90", joint="puzzle")
    assert "1 seam left straight" in "".join(layers(root, "warnings")[0].itertext())


def run_script(profile, inkex, body, *arguments):
    """Runs the script as Inkscape does, but with this inkex, and without the box in which an error waits."""
    home, environment = profile
    (home / "in.svg").write_text(document("mm", body))
    script = home / ".config/inkscape/extensions/graincut/graincut_effect.py"
    environment = {**environment, "PYTHONPATH": str(inkex)}
    command = ["python3", script, "--effort=fast", *arguments, home / "in.svg"]
    return subprocess.run(command, env=environment, capture_output=True, text=True)


def pieces_of_script(*arguments):
    done = run_script(*arguments)
    assert done.stdout and not done.stderr, done.stderr
    return pieces(layers(ElementTree.fromstring(done.stdout), "pieces")[-1], "mm")


def check_selection(profile, inkex):
    """Only the selection is split; without one, all but an earlier result."""
    body = """<rect id="board" width="900" height="500"/><rect y="600" width="100" height="100"/></g>
      <g data-graincut="pieces"><rect y="800" width="50" height="50"/>"""
    for arguments, area in [(["--id=board"], 450000), ([], 460000)]:
        assert math.isclose(sum(piece.area for piece in pieces_of_script(profile, inkex, body, *arguments)), area)


def check_layer_names(profile, inkex):
    body = """<rect id="board" width="2000" height="1000"/><rect y="1100" width="9" height="9"/></g>
      <g inkscape:groupmode="layer" inkscape:label="Logo [1]">
      <rect x="500" y="420" width="300" height="160" style="fill:none;stroke:#f00"/>"""
    for name in [" LOGO [1]", "lo*", "red", "ff0000"]:
        found = pieces_of_script(profile, inkex, body, "--id=board", "--grain=0", f"--keep_out={name}")
        assert len(found) == 2 and any(piece.buffer(1e-3).contains(box(500, 420, 800, 580)) for piece in found), name


def check_error(profile, inkex):
    """An error is a sentence, and the warning that explains it follows."""
    done = run_script(profile, inkex, '<path d="M0,0 H900 V500" fill="none" stroke="black"/>')
    assert not done.stdout and done.stderr.startswith("No closed outline"), done.stderr
    hidden = '</g><g inkscape:groupmode="layer" inkscape:label="Off" style="display:none"><rect width="9" height="9"/>'
    error, warning = run_script(profile, inkex, hidden).stderr.strip().split("\n\n")
    assert error.startswith("No closed outline") and "hidden" in warning and "Off" in warning, warning


BOARD = '<rect id="board" width="1000" height="800"/>'


def check_drawn_seams(profile, inkex):
    """Seams and guides count from a layer that is not selected, and selected lines with or without their part."""
    body = f"""{BOARD}<g transform="translate(100 0)">
      <line id="line" x1="200" y1="-9" x2="200" y2="809" stroke="red"/></g>
      </g><g inkscape:groupmode="layer" inkscape:label="Mine"><path d="M430,-9 V809" stroke="red"/>"""
    selected = ["--selected_seams=true", "--id=line", "--width=900"]
    for arguments, widths in [
        (["--id=board", "--seam_layer=mine"], [430, 570]),
        (["--id=board", "--guide_layer=mine", "--grain=90", "--min_piece=50"], [430, 570]),
        (["--id=board", *selected], [300, 700]),
        (["--seam_layer=mine", *selected], [130, 300, 570]),
    ]:
        found = pieces_of_script(profile, inkex, body, *arguments)
        assert sorted(round(piece.area / 800) for piece in found) == widths, arguments
    assert run_script(profile, inkex, BOARD, "--selected_seams=true").stderr.startswith("No open line is selected")


def check_goal(profile):
    """The summary tells of a saving, the goal makes it, and the pieces in place are those on the stock."""

    def result(*arguments):
        root = ElementTree.fromstring(run_script(profile, DEBIAN_INKEX, BOARD, "--length=1500", *arguments).stdout)
        areas = [round(piece.area) for piece in pieces(layers(root, "pieces")[0], "mm")]
        return " ".join(layers(root, "summary")[0].itertext()), areas

    summary, _ = result("--effort=normal")
    assert "Stock: 2 sheets" in summary and "at least 1 sheet" in summary and "goal Least stock" in summary, summary
    summary, areas = result("--effort=normal", "--goal=stock")
    assert "Stock: 1 sheet" in summary and result("--effort=normal", "--goal=stock", "--layout=stock")[1] == areas
    assert len(result("--goal=stock", "--most_pieces=2")[1]) == 2


def check_keys_and_plies(profile):
    root = run(profile, document("mm", BOARD), grain="square", same_grain=1, joint="key", plies=2, effort="fast")
    (layer,) = layers(root, "pieces")
    assert [ply.get(LABEL) for ply in layer] == ["ply 1", "ply 2"] and "keys" in layer.get(LABEL)
    assert all(len(pieces(ply, "mm")) > 2 and abs(union_all(pieces(ply, "mm")).area - 800000) < 1 for ply in layer)
    nested = pieces_of_script(profile, DEBIAN_INKEX, BOARD, "--joint=key", "--layout=stock")
    assert abs(union_all(nested).area - 800000) < 1 and all(piece.bounds[1] > 1500 for piece in nested)
    scarf = ["--grain=0", "--joint=scarf", "--joint_size=100", "--clearance=0.1", "--trim=20"]
    found = pieces_of_script(profile, DEBIAN_INKEX, BOARD, *scarf)
    assert abs((found[0] & found[1]).area - 1040 * 100) < 1


def check_copies_and_a_repeat(profile):
    """Two drops of 450 mm cover the board, but then no whole repeat of 300 mm lies between them."""
    flags = ["--width=450", "--grain=0", "--copies=2", "--pairs=true"]
    assert len(pieces_of_script(profile, DEBIAN_INKEX, BOARD, *flags)) == 4 * 2
    found = pieces_of_script(profile, DEBIAN_INKEX, BOARD, *flags, "--repeat=700", "--repeat_across=300")
    assert len(found) == 4 * 3
    assert abs(union_all(found).area - 4 * 800000) < 1


TEXT = """<text id="word" x="100" y="500" style="font-family:sans-serif;font-size:400px;letter-spacing:-110px">HO</text>
  <use id="clone" xlink:href="#word" y="600"/>"""


def shown_bounds(profile, name):
    """Where Inkscape says that an element of the last input is, in millimetres."""
    home, environment = profile
    command = ["inkscape", "in.svg", f"--query-id={name}", "-X", "-Y", "-W", "-H"]
    said = subprocess.run(command, cwd=home, env=environment, capture_output=True, check=True).stdout
    x, y, width, height = (float(word) * 25.4 / 96 for word in said.split())
    return x, y, x + width, y + height


def check_text(profile, found, name):
    """Text in the default font is split where it is shown, with its overlapping letters as one part."""
    whole = union_all([piece.buffer(1e-3) for piece in found])
    assert whole.geom_type == "Polygon" and math.isclose(whole.area, sum(piece.area for piece in found), rel_tol=1e-3)
    assert len(found) > 1 and math.dist(whole.bounds, shown_bounds(profile, name)) < 0.1


def check_hairlines(profile):
    """With colours off, the pieces show in a picture of the whole page."""
    home, environment = profile
    body = '<rect x="100" y="100" width="900" height="700" fill="white" stroke="white"/>'
    (home / "out.svg").write_text(run_script(profile, DEBIAN_INKEX, body, "--colours=false", "--labels=false").stdout)
    contrasts = []
    for style in ["stroke:#ff0000", "stroke:none"]:
        (home / "shown.svg").write_text((home / "out.svg").read_text().replace("stroke:#ff0000", style))
        command = ["inkscape", "shown.svg", "--export-width=200", "--export-background=white", "-o", "shown.png"]
        subprocess.run(command, cwd=home, env=environment, capture_output=True, check=True)
        contrasts.append(strongest_contrast(home / "shown.png"))
    assert contrasts[0] > 60 > contrasts[1], contrasts


def strongest_contrast(png):
    """The largest byte of a PNG's filtered rows, as a signed step. On a white page, lines make the only large ones."""
    data = png.read_bytes()
    chunks = [
        data[at.end() :][: int.from_bytes(data[at.start() - 4 : at.start()], "big")]
        for at in re.finditer(b"IDAT", data)
    ]
    return max(min(byte, 256 - byte) for byte in zlib.decompress(b"".join(chunks)))


def newest_inkex():
    """Its other requirements are Debian's, or serve only its windows and its tests."""
    install = [sys.executable, "-m", "pip", "install", "-q", "--disable-pip-version-check", "--upgrade", "--no-deps"]
    packages = ["inkex", "tinycss2", "webencodings", "packaging", "pyparsing", "cssselect"]
    subprocess.run([*install, "--target", NEWEST_INKEX, *packages], check=True)
    return NEWEST_INKEX


def main():
    with installed(sys.argv[1], "inkscape") as profile:
        for inkex in [DEBIAN_INKEX, newest_inkex()]:
            check_selection(profile, inkex)
            check_layer_names(profile, inkex)
            check_error(profile, inkex)
            check_drawn_seams(profile, inkex)
            check_text(profile, pieces_of_script(profile, inkex, TEXT, "--id=clone", "--width=200"), "clone")
            print(f"with the inkex in {inkex}")
        check_hairlines(profile)
        root = run(profile, document("mm", TEXT), "word", width=200, effort="fast")
        check_text(profile, pieces(layers(root, "pieces")[0], "mm"), "word")
        assert root.find(f".//{SVG}text[@id='word']") is not None
        for page in PAGES:
            check_in_place(profile, page)
            print(f"in place: {page}")
        check_on_stock(profile)
        check_keep_out(profile)
        check_warning(profile)
        check_goal(profile)
        check_keys_and_plies(profile)
        check_copies_and_a_repeat(profile)
    print("Inkscape: passed")


if __name__ == "__main__":
    main()
