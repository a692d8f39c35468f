"""The Windows program under Wine: the main job, awkward paths, safe writing, the page and the plugins.

Usage: python tests/external/windows.py graincut.exe

It needs Wine and MinGW's compiler; .ci/windows.sh installs them. Wine gets a prefix of its own, which is removed.
"""

from __future__ import annotations

import base64
import contextlib
import http.client
import json
import os
import shutil
import subprocess
import sys
import tempfile
import unittest
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

SAMPLES = Path(__file__).resolve().parents[2] / "samples"
# Seconds after which a program is taken to hang.
PATIENCE = 600
# Rust takes its random numbers from a library that Windows 10 has, and Wine 8 lacks.
RANDOM_NUMBERS = """
#include <windows.h>
BOOLEAN NTAPI SystemFunction036(PVOID, ULONG);
__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE data, SIZE_T size) { return SystemFunction036(data, size); }
"""
WORKTOP = ["--layer", "TOP", "--width", "1600", "--length", "3200", "--grain", "0,90"]

home: Path
program: Path


def setUpModule() -> None:
    global home, program
    home = Path(unittest.enterModuleContext(tempfile.TemporaryDirectory()))
    os.environ.update(WINEPREFIX=str(home / "wine"), WINEDEBUG="-all", LC_ALL="C.UTF-8")
    # No .NET, no browser engine, and no entries in this desktop's menus.
    os.environ["WINEDLLOVERRIDES"] = "mscoree=;mshtml=;winemenubuilder.exe="
    for display in ("DISPLAY", "WAYLAND_DISPLAY"):
        os.environ.pop(display, None)
    unittest.addModuleCleanup(subprocess.run, ["wineserver", "--wait"], check=False)
    unittest.addModuleCleanup(subprocess.run, ["wineserver", "--kill"], check=False)
    (home / "wine").mkdir()
    quiet: dict[str, Any] = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL, "check": True}
    # Wine's own processes stay, and so cannot inherit a pipe that a test waits on.
    subprocess.run(["wineserver", "--persistent"], **quiet)
    subprocess.run(["wine", "wineboot", "--init"], timeout=PATIENCE, **quiet)

    program = home / "wine/drive_c/Program Files/Découpe à façon/graincut.exe"
    program.parent.mkdir()
    shutil.copy(sys.argv[1], program)
    library = program.with_name("bcryptprimitives.dll")
    compiler = ["x86_64-w64-mingw32-gcc", "-shared", "-o", str(library), "-xc", "-", "-ladvapi32"]
    subprocess.run(compiler, input=RANDOM_NUMBERS, text=True, check=True)

    # In place of a browser, a script hands its address to the test.
    os.mkfifo(home / "opened")
    browser = home / "browser"
    browser.write_text(f'#!/bin/sh\necho "$1" > "{home}/opened"\n')
    browser.chmod(0o755)
    setting = [r"HKCU\Software\Wine\WineBrowser", "/v", "Browsers", "/d", str(browser), "/f"]
    subprocess.run(["wine", "reg", "add", *setting], **quiet)


def windows_path(path: Path) -> str:
    return "C:\\" + str(path.relative_to(home / "wine/drive_c")).replace("/", "\\")


def fetch(address: str, request: object = None) -> bytes:
    """From the program's own server, and past no proxy."""
    parts = urlsplit(address)
    assert parts.hostname == "127.0.0.1", address
    with contextlib.closing(http.client.HTTPConnection(parts.netloc, timeout=PATIENCE)) as connection:
        connection.request("GET" if request is None else "POST", parts.path, request and json.dumps(request))
        response = connection.getresponse()
        assert response.status == 200, response.read()
        return response.read()


def ask(address: str, **request: object) -> Any:
    return json.loads(fetch(address + "api", request).splitlines()[-1])


class OnWindows(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(tempfile.mkdtemp(prefix="Küche für Zoë ", dir=home / "wine/drive_c"))
        self.drawing = self.folder / "plan de travail é 台面.dxf"
        shutil.copy(SAMPLES / "kitchen.dxf", self.drawing)

    def graincut(self, *words: str, status: int = 0, given: str = "") -> subprocess.CompletedProcess[str]:
        command = ["wine", str(program), *words]
        done = subprocess.run(
            command, cwd=self.folder, input=given, capture_output=True, encoding="utf-8", timeout=PATIENCE
        )
        self.assertEqual(done.returncode, status, done.stderr)
        return done

    def split(self, *words: str, status: int = 0) -> str:
        return self.graincut("split", self.drawing.name, *WORKTOP, *words, status=status).stderr

    def files(self) -> dict[str, bytes]:
        return {path.name: path.read_bytes() for path in self.folder.iterdir()}

    @contextlib.contextmanager
    def double_click(self, *dropped: str) -> Iterator[str]:
        """Starts the program as Explorer does, and gives the address that the browser was opened at."""
        command = ["wine", str(program), *dropped]
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
            try:
                assert server.stdout
                address = server.stdout.readline().strip()
                self.assertRegex(address, r"^http://127\.0\.0\.1:\d+/\w+/$")
                opened = subprocess.check_output(["cat", home / "opened"], text=True, timeout=PATIENCE)
                self.assertEqual(opened.strip(), address)
                yield address
            finally:
                server.kill()

    def test_the_main_job_in_paths_with_spaces_and_accents(self) -> None:
        names = ["découpe 1.dxf", "montage à faire.pdf", "ünï.json"]
        outputs = [f"--output={windows_path(self.folder / name)}" for name in names]
        said = self.graincut("split", windows_path(self.drawing), *WORKTOP, "--joint", "dovetail", *outputs).stderr
        self.assertIn("2 pieces, optimal", said)
        self.assertIn(self.drawing.name, said)
        files = self.files()
        self.assertEqual(set(files), {self.drawing.name, *names})
        self.assertTrue(files[names[1]].startswith(b"%PDF"))
        self.assertEqual(json.loads(files[names[2]])["title"], self.drawing.name)
        self.graincut("verify", names[2])
        self.assertEqual(len(json.loads(self.graincut("inspect", names[0], "--json").stdout)["parts"]), 2)
        self.graincut("export", names[2], "-o", "again.dxf")
        self.assertEqual(self.files()["again.dxf"], files[names[0]])

    def test_json_through_pipes(self) -> None:
        outline = json.dumps({"parts": [{"name": "côté", "outer": [[0, 0], [900, 0], [900, 800], [0, 800]]}]})
        done = self.graincut("split", "-", "--width", "600", "--grain", "0", "-o", "-", "--json-errors", given=outline)
        (part,) = json.loads(done.stdout)["parts"]
        self.assertEqual((part["outline"]["name"], len(part["pieces"])), ("côté", 2))
        self.assertEqual({json.loads(line)["level"] for line in done.stderr.splitlines()}, {"info"})

    def test_an_earlier_output_is_replaced_and_nothing_else_is_left(self) -> None:
        (self.folder / "cut.dxf").write_text("earlier")
        self.split("-o", "cut.dxf")
        self.assertEqual(set(self.files()), {self.drawing.name, "cut.dxf"})
        self.assertIn(b"CUT_OUTER", self.files()["cut.dxf"])

    def test_a_refused_run_leaves_every_file_as_it_was(self) -> None:
        for name in ("cut.dxf", "kept.pdf"):
            (self.folder / name).write_text("earlier")
        (self.folder / "kept.pdf").chmod(0o444)
        before = self.files()
        refusals = [
            (self.drawing.name.upper(), "this run reads that file"),
            (windows_path(self.drawing), "this run reads that file"),
            ("kept.pdf", "read-only"),
            ("absent\\sheet.pdf", "make its folder first"),
        ]
        for name, cause in refusals:
            with self.subTest(name):
                self.assertIn(cause, self.split("-o", "cut.dxf", "-o", name, status=1))
                self.assertEqual(self.files(), before)

    def test_a_double_click_opens_the_page_which_does_a_job(self) -> None:
        drawing = {"name": self.drawing.name, "base64": base64.b64encode(self.drawing.read_bytes()).decode()}
        settings = {flag.removeprefix("--"): value for flag, value in zip(WORKTOP[::2], WORKTOP[1::2])}
        job = {"drawing": drawing, "settings": settings}
        with self.double_click() as address:
            self.assertIn(b"<title>graincut", fetch(address))
            self.assertIsNone(ask(address, type="start")["input"])
            planned = ask(address, type="plan", job=job)
            download = ask(address, type="download", job={**job, "plan": planned["plan"]}, output="dxf")["download"]
        self.split("-o", "cut.dxf")
        self.assertEqual(base64.b64decode(download["file"]["base64"]), self.files()["cut.dxf"])

    def test_a_drawing_that_is_dropped_on_the_program_opens_in_the_page(self) -> None:
        with self.double_click(windows_path(self.drawing)) as address:
            self.assertEqual(ask(address, type="start")["input"]["name"], self.drawing.name)

    def test_plugins_go_to_the_roaming_folder_and_know_the_program(self) -> None:
        (roaming,) = home.glob("wine/drive_c/users/*/AppData/Roaming")
        for host, folder, entry in [
            ("inkscape", roaming / "inkscape/extensions/graincut", "graincut.inx"),
            ("freecad", roaming / "FreeCAD/Mod/graincut", "InitGui.py"),
        ]:
            with self.subTest(host):
                self.graincut("plugin", "install", host)
                # An update finds its own files there.
                self.graincut("plugin", "install", host)
                self.assertTrue((folder / entry).is_file())
                self.assertEqual((folder / "graincut/binary-path.txt").read_text("utf-8"), windows_path(program))
                self.graincut("plugin", "uninstall", host)
                self.assertFalse(folder.exists())

    def test_a_plugin_asks_for_no_console(self) -> None:
        """No Python for Windows is at hand, so this one is given the constant that only Windows has."""
        self.graincut("plugin", "install", "freecad", "--folder", "Mod")
        script = (
            "import subprocess, sys, graincut\n"
            "subprocess.CREATE_NO_WINDOW = 0x08000000\n"
            "subprocess.run = lambda *_, creationflags=0, **__: sys.exit(hex(creationflags))\n"
            "graincut.split([(0, 0), (9, 0), (0, 9)], width=6, binary='graincut.exe')"
        )
        folder = self.folder / "Mod/graincut"
        done = subprocess.run([sys.executable, "-Bc", script], cwd=folder, capture_output=True, text=True)
        self.assertEqual(done.stderr.strip(), "0x8000000")


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
