"""Draws the manual's pictures of plans again, each from the command that stands before it on its page.

Usage: python docs/images/make.py BINARY [NAME...]

It needs the packages of .ci/requirements.txt, pdftoppm, the DejaVu fonts, and for `page` Chromium and
`npm ci` in plugins/web.
"""

from __future__ import annotations

import base64
import io
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import resvg_py
from PIL import Image, ImageChops, ImageOps

IMAGES = Path(__file__).resolve().parent
ROOT = IMAGES.parent.parent
# In pixels: what a page of the manual has room for, and the white around and between drawings.
WIDTH = 900
HEIGHT = 440
GAP = 16
# Flat colours and their smoothed edges need no more, and the file is a third of the size.
COLOURS = 96


class Job:
    """The last command on a sample before a picture, in a folder of its own."""

    def __init__(self, binary: Path, name: str, folder: Path) -> None:
        self.binary = binary
        self.name = name
        self.folder = folder
        shutil.copytree(ROOT / "samples", folder / "samples")

    def run(self, *more: str) -> None:
        link = f"images/{self.name}.png)"
        pages = (page.read_text(encoding="utf-8") for page in IMAGES.parent.rglob("*.md"))
        (before,) = [page.partition(link)[0] for page in pages if link in page]
        command = re.findall(r"^(?:\$ )?graincut (\w+ samples/.*)$", before.replace("\\\n", " "), re.MULTILINE)[-1]
        subprocess.run([self.binary, *shlex.split(command), *more], cwd=self.folder, check=True)

    def read(self, name: str) -> str:
        return (self.folder / name).read_text(encoding="utf-8")

    def first_page(self, name: str) -> Image.Image:
        subprocess.run(["pdftoppm", "-r", "200", "-png", "-singlefile", name, "first"], cwd=self.folder, check=True)
        return Image.open(self.folder / "first.png").convert("RGB")


def cropped(image: Image.Image) -> Image.Image:
    return image.crop(ImageChops.invert(image).getbbox())


def fitted(image: Image.Image, width: int = WIDTH, height: int = HEIGHT) -> Image.Image:
    return ImageOps.contain(cropped(image), (width, height), Image.Resampling.LANCZOS)


def rendered(svg: str) -> Image.Image:
    # The drawings leave room for Helvetica, and DejaVu is wider.
    svg = re.sub(r'viewBox="0 0 (\S+)', lambda box: f'viewBox="{-0.05 * float(box[1])} 0 {1.1 * float(box[1])}', svg)
    png = resvg_py.svg_to_bytes(
        svg_string=svg, width=2 * WIDTH, dpi=96, background="white", sans_serif_family="DejaVu Sans"
    )
    return Image.open(io.BytesIO(bytes(png))).convert("RGB")


def assembled(job: Job) -> Image.Image:
    job.run("--picture", "assembled.svg")
    return fitted(rendered(job.read("assembled.svg")))


def assembled_and_on_stock(job: Job) -> Image.Image:
    """Beside the assembled parts, the layout that the assembly sheet shows."""
    job.run("--picture", "assembled.svg", "-o", "sheet.html")
    left = fitted(rendered(job.read("assembled.svg")), width=WIDTH // 2)
    layout = job.read("sheet.html").partition("<h2>Layout")[2].partition("</section>")[0]
    drawings = re.findall(r"<svg.*?</svg>", layout, re.DOTALL)
    sheets = [fitted(rendered(svg), WIDTH - left.width, HEIGHT // len(drawings)) for svg in drawings]
    stacked = sum(sheet.height + GAP for sheet in sheets)
    both = Image.new("RGB", (WIDTH + 2 * GAP, max(left.height, stacked)), "white")
    both.paste(left, (0, (both.height - left.height) // 2))
    top = (both.height - stacked) // 2
    for sheet in sheets:
        both.paste(sheet, (left.width + 2 * GAP, top))
        top += sheet.height + GAP
    return cropped(both)


def choices(job: Job) -> Image.Image:
    job.run("-o", "compared.svg")
    return fitted(rendered(job.read("compared.svg")))


def assembly_sheet(job: Job) -> Image.Image:
    job.run("-o", "assembly-sheet.pdf")
    return fitted(job.first_page("assembly-sheet.pdf"), height=WIDTH)


def template_map(job: Job) -> Image.Image:
    job.run("--template", "pages.pdf")
    cover = job.first_page("pages.pdf")
    # The test squares and the instructions take the top.
    return fitted(cover.crop((0, round(0.46 * cover.height), cover.width, cover.height)))


def screenshot(job: Job) -> Image.Image:
    """The page, with the README's command as a saved job."""
    (command,) = re.findall(r"-- split (.*?) -o ", (ROOT / "README.md").read_text(encoding="utf-8"))
    sample = ROOT / command.split()[0]
    drawing = {"name": sample.name, "base64": base64.b64encode(sample.read_bytes()).decode()}
    settings = dict(re.findall(r"--(\S+) (\S+)", command))
    saved = {
        "format": "graincut-job",
        "version": 1,
        "drawing": drawing,
        "stock": None,
        "settings": settings,
        "plan": None,
    }
    (job.folder / "job.graincut").write_text(json.dumps(saved), encoding="utf-8")
    environment = {**os.environ, "GRAINCUT": str(job.binary)}
    subprocess.run(
        ["node", IMAGES / "page.mjs", "job.graincut", "page.png"], cwd=job.folder, env=environment, check=True
    )
    return Image.open(job.folder / "page.png").convert("RGB")


PICTURES: dict[str, Callable[[Job], Image.Image]] = {
    "assembly": assembly_sheet,
    "carpet": assembled_and_on_stock,
    "choices": choices,
    "cloth": assembled_and_on_stock,
    "laser": assembled,
    "page": screenshot,
    "pattern": template_map,
    "planks": assembled,
    "rack": assembled_and_on_stock,
    "sheathing": assembled,
    "vinyl": assembled,
    "worktop": assembled_and_on_stock,
}


def main(binary: str, *names: str) -> None:
    for name in names or PICTURES:
        with tempfile.TemporaryDirectory() as folder:
            picture = PICTURES[name](Job(Path(binary).resolve(), name, Path(folder)))
        framed = picture if name == "page" else ImageOps.expand(picture, GAP, "white")
        small = framed.quantize(COLOURS, Image.Quantize.MAXCOVERAGE, kmeans=1, dither=Image.Dither.NONE)
        small.save(IMAGES / f"{name}.png", optimize=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
