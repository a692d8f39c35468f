"""The Python package and the recipes, with the real binary, ezdxf and OpenSCAD: python python_package.py BINARY"""

import contextlib
import doctest
import io
import json
import math
import os
import pickle
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from unittest import mock

import ezdxf
import ezdxf.path
import numpy as np
from shapely import Polygon, affinity, box, union_all

TOP = Path(__file__).resolve().parents[2]
RECIPES = TOP / "plugins/recipes"
os.environ.update(GRAINCUT_BINARY=os.path.abspath(sys.argv.pop(1)), PYTHONPATH=str(TOP / "plugins/python"))
sys.path.insert(0, os.environ["PYTHONPATH"])

import graincut  # noqa: E402

PLATE = [(0, 0), (900, 0), (900, 700), (0, 700)]
WASHER = {"outer": [(600, 0, 1), (-600, 0, 1)], "holes": [[(100, 0, 1), (-100, 0, 1)]]}


def polygon(shape):
    return Polygon(shape.outer, shape.holes)


class InFolder(unittest.TestCase):
    def setUp(self):
        self.folder = Path(tempfile.mkdtemp(prefix="a b;$é"))
        self.addCleanup(shutil.rmtree, self.folder)


class Package(InFolder):
    def test_copies_several_files_and_a_repeat(self):
        names = [self.folder / "plate.json", self.folder / "washer.json"]
        for name, part in zip(names, [{"outer": PLATE, "mirrored_quantity": 1}, WASHER]):
            name.write_text(json.dumps({"parts": [part]}))
        plan = graincut.split(names, 600, grain=0, copies=2, repeat=(250, 300), nest=True, effort="fast")
        hands = [(1, False), (1, True), (2, False)]
        self.assertEqual([(part.copy_of, part.mirrored) for part in plan.parts], sorted(2 * hands))
        for part in plan.parts:
            first, second = (piece.placement.offset for piece in part.pieces)
            self.assertAlmostEqual(math.remainder(second[0] - first[0], 250), 0)
            self.assertAlmostEqual(math.remainder(second[1] - first[1], 300), 0)
        choices = graincut.compare(names, 600, grain=0, most_pieces=6, repeat=250, effort="fast").plans
        self.assertEqual((choices[0].pieces, choices[0].options["repeat"]), (6, "250"))

    def test_tiles_list_their_content(self) -> None:
        plan = graincut.split(TOP / "samples/sign.svg", tile=True, width=600, allowance=5)
        colours = [{figure.colour for figure in tile.content} for tile in plan.pieces]
        self.assertEqual(colours, [{"#24493d"}, {"#24493d"}, {"#c8962e"}])
        self.assertEqual([len(figure.holes) for figure in plan.pieces[2].content].count(0), 3)

    def test_the_example_in_its_help(self):
        self.assertEqual(tuple(doctest.testmod(graincut)), (0, 2))

    def test_every_form_of_source_gives_the_same_plan(self):
        text = json.dumps({"parts": [{"outer": PLATE}]})
        file = self.folder / "-plate.json"
        file.write_text(text)
        whole = graincut.split(PLATE, 1000).pieces[0]
        sources = [PLATE, [PLATE], iter(PLATE), np.array(PLATE), {"outer": PLATE}, json.loads(text), whole, [whole]]
        for source in [*sources, text.encode(), file, str(file)]:
            plan = graincut.split(source, width="60cm", grain=[0, 90])
            self.assertEqual((plan.verdict, len(plan.cuts)), ("2 pieces, optimal", 1))
            self.assertAlmostEqual(sum(polygon(piece).area for piece in plan.pieces), 900 * 700)

    def test_arcs_are_kept_both_ways(self):
        plan = graincut.split(WASHER, 600, grain="-5..5")
        for piece in plan.pieces:
            self.assertAlmostEqual(polygon(piece).area, math.pi * (600**2 - 100**2) / 2, delta=20)
            self.assertLess(len(piece.exact.outer), 10)
            self.assertTrue(any(vertex.bulge for vertex in piece.exact.outer))

    def test_finished_pieces_lie_on_their_sheets(self):
        plan = graincut.split(PLATE, 400, length=500, joint="puzzle", kerf=0.2, nest=True, guillotine=False)
        for piece in plan.pieces:
            turned = affinity.rotate(polygon(piece.finished), piece.placement.rotation, origin=(0, 0))
            sheet = plan.sheets[piece.placement.sheet - 1]
            self.assertTrue(
                box(0, 0, sheet.length, sheet.width)
                .buffer(1e-3)
                .contains(affinity.translate(turned, *piece.placement.offset))
            )
            self.assertTrue(piece.marks and len(piece.finished.outer) > len(piece.outer))

    def test_files_are_written_and_warnings_handed_on(self):
        plan = graincut.split(
            [(0, 0), (900, 0), (900, 4), (0, 4)], 600, grain=90, joint="finger", output=self.folder / "cut, 1.dxf"
        )
        self.assertIn("straight-seam", [warning.code for warning in plan.warnings])
        self.assertEqual(len(ezdxf.readfile(self.folder / "cut, 1.dxf").query('*[layer=="CUT_OUTER"]')), 2)

    def test_a_machine_takes_its_settings_as_arguments(self):
        program, picture = self.folder / "cut.nc", self.folder / "path.svg"
        laser = {"machine": "grbl-laser", "feed": 600, "power": 80, "air_assist": True, "park": (-5, 300)}
        graincut.split(PLATE, width=800, effort="fast", output=program, toolpath=picture, end_gcode="M0\nM1", **laser)
        self.assertTrue(program.read_text().endswith("G0 X-5 Y300\nM9\nM0\nM1\nM2\n"))
        self.assertIn("travels", picture.read_text())

    def test_export_writes_what_split_wrote(self):
        plan = graincut.split(WASHER, 700, grain=0, joint="puzzle", effort="fast", output=self.folder / "split.dxf")
        stored = self.folder / "plan.json"
        stored.write_text(json.dumps(plan.data))
        for source in [plan, plan.data, stored, stored.read_bytes()]:
            again = graincut.export(source, self.folder / "export.dxf", effort="fast")
            self.assertEqual((self.folder / "export.dxf").read_bytes(), (self.folder / "split.dxf").read_bytes())
            self.assertEqual(again.data, plan.data)
            (self.folder / "export.dxf").unlink()
        self.assertEqual(len(graincut.export(plan, nest=True, layout="pieces").sheets), len(plan.pieces))

    def test_export_refuses_what_is_no_sound_plan(self):
        data = graincut.split(PLATE, 600).data
        self.assertRaises(graincut.FaultError, graincut.export, {**data, "rules": {"width": 100}})
        self.assertRaisesRegex(graincut.InputError, "not a plan", graincut.export, PLATE)

    def test_a_search_that_gives_up_has_its_class(self):
        said = json.dumps({"level": "error", "code": "no-plan-found", "message": "no plan was found", "status": 5})
        ended = subprocess.CompletedProcess([], 5, b"", said.encode())
        with mock.patch("subprocess.run", return_value=ended):
            self.assertRaises(graincut.GaveUpError, graincut.split, PLATE, 600)

    def test_verbose_prints_the_log_and_leaves_the_summary(self):
        with contextlib.redirect_stderr(io.StringIO()) as printed:
            quiet = graincut.split(PLATE, 600, nest=True)
            self.assertEqual(printed.getvalue(), "")
            self.assertEqual(graincut.split(PLATE, 600, nest=True, verbose=2).summary, quiet.summary)
        self.assertIn("[info] laid out 2 pieces", printed.getvalue())

    def test_each_failure_has_its_class_and_words(self):
        for kind, words, source, options in [
            (graincut.InputError, "missing.dxf", self.folder / "missing.dxf", {}),
            (graincut.InputError, "not an outline", [(0, 0), (1, math.nan), (1, 1)], {}),
            (graincut.InputError, "not an outline", object(), {}),
            (graincut.InputError, "", [], {}),
            (graincut.UsageError, "--colour", PLATE, {"colour": "red"}),
            (graincut.UsageError, "sideways", PLATE, {"grain": "sideways"}),
            (graincut.InfeasibleError, "", PLATE, {"grain": 0, "cuts": 90}),
            (graincut.BinaryError, "cannot run", PLATE, {"binary": self.folder / "nothing"}),
            (graincut.BinaryError, "no plan", PLATE, {"binary": sys.executable}),
        ]:
            with self.subTest(words=words, options=options), self.assertRaisesRegex(kind, words) as raised:
                graincut.split(source, 600, **options)
            self.assertEqual(str(pickle.loads(pickle.dumps(raised.exception))), str(raised.exception))

    def test_an_error_carries_the_warnings_before_it(self):
        drawing = b'<svg xmlns="http://www.w3.org/2000/svg"><text font-family="No Such Font">A</text></svg>'
        with self.assertRaisesRegex(graincut.InputError, "warning: .*No Such Font") as raised:
            graincut.split(drawing, 600)
        error = pickle.loads(pickle.dumps(raised.exception))
        self.assertIn("font-missing", [warning.code for warning in error.warnings])
        self.assertNotIn("No Such Font", error.sentence())

    def test_the_binary_is_found_on_the_path_or_missed_clearly(self):
        program = Path(os.environ["GRAINCUT_BINARY"])
        with mock.patch.dict(os.environ, GRAINCUT_BINARY="", PATH=str(self.folder)):
            self.assertRaisesRegex(graincut.BinaryError, "GRAINCUT_BINARY", graincut.find_binary)
            (self.folder / "graincut").symlink_to(program)
            self.assertEqual(graincut.find_binary(), str(self.folder / "graincut"))


class Editing(InFolder):
    def setUp(self):
        super().setUp()
        self.plan = graincut.split(PLATE, 600, grain=0)

    def test_a_plan_with_a_fault_is_edited_further_but_not_cut(self):
        too_far = graincut.edit(self.plan, graincut.Move(("1A", "1B"), np.array([0, 650])))
        (fault,) = too_far.faults
        (piece,) = (piece for piece in too_far.pieces if piece.id == fault.piece)
        self.assertEqual((fault.code, fault.part, polygon(piece).bounds), ("too-wide", 1, (0, 0, 900, 650)))
        cut_file = self.folder / "cut.dxf"
        self.assertRaises(graincut.FaultError, graincut.export, too_far, cut_file)
        self.assertRaises(graincut.FaultError, graincut.edit, too_far, output=cut_file)
        self.assertFalse(cut_file.exists())

        mended = graincut.edit(too_far, [graincut.Add([(0, 300), (900, 300)])], output=cut_file, effort="fast")
        self.assertEqual((mended.faults, mended.verdict), ([], "3 pieces, at least 2"))
        self.assertTrue(cut_file.exists())

    def test_pinned_seams_are_kept_and_the_rest_solved(self):
        edits = [graincut.Remove(("1A", "1B")), graincut.Add([(0, 50), (900, 50)]), graincut.Pin((450, 50), part=1)]
        solved = graincut.edit(self.plan, edits, solve=True)
        self.assertEqual((solved.faults, solved.verdict), ([], "3 pieces, optimal"))
        self.assertIn(50, [cut.start[1] for cut in solved.cuts])
        self.assertEqual(graincut.edit(solved, graincut.Unpin((450, 50)), solve=True).verdict, "2 pieces, optimal")

    def test_wrong_edits_are_refused(self):
        wrong = {"no-such-seam": graincut.Remove(("1A", "1Z")), "bad-edit": graincut.Add([(0, 0), (math.nan, 1)])}
        for code, edit in [*wrong.items(), ("bad-edit", "remove")]:
            with self.assertRaises(graincut.UsageError) as raised:
                graincut.edit(self.plan, edit)
            self.assertEqual(raised.exception.code, code)


class LeastStock(InFolder):
    ROOM = ((0, 0), (6096, 0), (6096, 4572), (0, 4572))
    CARPET = (("width", "12ft"), ("grain", 0), ("one_way", True), ("effort", "fast"))

    def test_the_goal_and_its_bound(self):
        plan = graincut.split(self.ROOM, goal="stock", most_pieces=4, **dict(self.CARPET))
        self.assertEqual((len(plan.pieces), plan.stock.sheets, plan.stock.optimal), (4, 1, False))
        self.assertAlmostEqual(plan.stock.roll_length, 8133, places=2)
        self.assertAlmostEqual(plan.stock.lower_bound, 7620, places=1)
        self.assertEqual(graincut.export(plan, nest=True).stock, plan.stock)
        self.assertIsNone(graincut.split(self.ROOM, **dict(self.CARPET)).stock)

    def test_each_choice_gives_its_plan(self):
        choices = graincut.compare(self.ROOM, output=self.folder / "choices.svg", **dict(self.CARPET)).plans
        self.assertEqual([choice.pieces for choice in choices], [2, 3, 4])
        self.assertTrue((self.folder / "choices.svg").exists())
        for choice in choices:
            plan = graincut.split(self.ROOM, nest=True, **choice.options)
            self.assertEqual((len(plan.pieces), plan.stock.roll_length), (choice.pieces, choice.stock_length))

    def test_a_rack_as_values_and_its_offcuts_as_a_file(self):
        panel = [(0, 0), (2000, 0), (2000, 700), (0, 700)]
        strips = graincut.StockKind('öld "strip"', "40cm", 2100, count=2)
        rack = [graincut.StockKind("full", 1220, 2440, price=50), strips]
        choices = graincut.compare(panel, stock=rack, grain=0, effort="fast").plans
        self.assertEqual([(choice.pieces, choice.price) for choice in choices], [(1, 50), (2, 0)])

        left = self.folder / "left.toml"
        plan = graincut.split(panel, nest=True, offcuts=left, **choices[1].options)
        self.assertEqual([sheet.stock for sheet in plan.sheets], [strips.name] * 2)
        self.assertEqual(plan.stock_list, [graincut.StockLine(strips.name, [1, 2], None, None, False)])
        again = graincut.split(panel, stock=left, grain=0, goal="stock", effort="fast")
        self.assertEqual((again.stock.price, again.stock_list[0].buy), (50, True))

    def test_loose_keys_are_placed(self):
        plan = graincut.split(PLATE, 600, joint="key", nest=True, effort="fast")
        self.assertEqual({(*sorted(key.joins), key.placement.sheet) for key in plan.loose_keys}, {("1A", "1B", 1)})


class Recipes(InFolder):
    def run_recipe(self, *command, status=0):
        done = subprocess.run(command, capture_output=True, text=True, cwd=self.folder)
        self.assertEqual(done.returncode, status, done.stderr)
        return done

    def test_openscad(self):
        self.run_recipe(
            "sh", RECIPES / "openscad.sh", RECIPES / "table.scad", "out", "--width", "600", "--joint", "puzzle"
        )
        self.run_recipe("openscad", "-o", "pieces.stl", "out/pieces.scad")
        lines = (self.folder / "pieces.stl").read_text().splitlines()
        corners = np.array([line.split()[1:] for line in lines if "vertex" in line], float).reshape(-1, 3, 3)
        tops = union_all([Polygon(triangle[:, :2]) for triangle in corners if (triangle[:, 2] == 10).all()])
        self.assertEqual(len(tops.geoms), 2)
        self.assertLess(tops.bounds[3] - tops.bounds[1], 600.01)
        area = 1500 * 800 - (4 - math.pi) * 100**2 - 2 * math.pi * 40**2
        self.assertAlmostEqual(np.linalg.det(corners).sum() / 6 / 10, area, delta=area * 1e-4)

    def test_ezdxf(self):
        self.assertIn("2 pieces", self.run_recipe(sys.executable, RECIPES / "ezdxf_pieces.py", "counter.dxf").stdout)
        layers = ezdxf.readfile(self.folder / "counter.dxf").modelspace().groupby("layer")
        shapes = {}
        for name, entities in layers.items():
            outer, *holes = ([point.vec2 for point in ezdxf.path.make_path(ring).flattening(0.01)] for ring in entities)
            shapes[name] = Polygon(outer, holes)
        drawn = shapes.pop("0")
        self.assertEqual(sorted(shapes), ["1A", "1B"])
        self.assertLess(union_all(list(shapes.values())).symmetric_difference(drawn).area, 2e-4 * drawn.area)

    def test_batch(self):
        (self.folder / "in").mkdir()
        for name in ["countertop.dxf", "sign.svg"]:
            shutil.copy(TOP / "samples" / name, self.folder / "in")
        (self.folder / "in/broken.dxf").write_text("not a drawing")
        done = self.run_recipe(sys.executable, RECIPES / "batch.py", "in", "out", "1m", status=1)
        self.assertIn("broken.dxf", done.stderr)
        written = sorted(path.name for path in (self.folder / "out").iterdir())
        self.assertEqual(written, ["countertop.dxf", "countertop.dxf.pdf", "sign.svg", "sign.svg.pdf"])


if __name__ == "__main__":
    unittest.main()
