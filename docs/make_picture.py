"""Draws the README's picture: two pages of Factory V's plan, as LibreOffice prints them.

Needs `soffice`, `pdftotext` and `pdftoppm` on the PATH.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image, ImageChops, ImageOps

PICTURE = Path(__file__).with_name("result.png")
PAGES = (("Cutting plan", "optimal"), ("Stacks", "P2-15-1"))  # words that find each page
HEIGHT = 620


def run(*command: object) -> str:
    return subprocess.run([*map(str, command)], check=True, stdout=subprocess.PIPE).stdout.decode()


def print_example(folder: Path) -> Path:
    book = folder / "factory_v.xlsx"
    run(sys.executable, "-m", "cutplan_addin", "new", book, "--example")
    run(sys.executable, "-m", "cutplan_addin", "solve", book)
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    run("soffice", profile, "--headless", "--convert-to", "pdf", "--outdir", folder, book)
    return book.with_suffix(".pdf")


def page(pdf: Path, number: int) -> Image.Image:
    """The page without its margins and footer."""
    stem = pdf.with_name(f"page{number}")
    run("pdftoppm", "-r", 170, "-f", number, "-l", number, "-singlefile", "-png", pdf, stem)
    image = Image.open(stem.with_suffix(".png")).convert("RGB")
    image = image.crop((0, 0, image.width, round(image.height * 0.94)))
    image = image.crop(ImageChops.invert(image).getbbox())
    image = ImageOps.contain(image, (3 * HEIGHT, HEIGHT), Image.Resampling.LANCZOS)
    return ImageOps.expand(ImageOps.expand(image, 18, "white"), 1, "#BFBFBF")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        pdf = print_example(Path(folder))
        texts = run("pdftotext", pdf, "-").split("\f")
        wanted = (
            next(n for n, text in enumerate(texts, 1) if all(word in text for word in words))
            for words in PAGES
        )
        left, right = (page(pdf, number) for number in wanted)
    picture = Image.new("RGB", (left.width + 16 + right.width, left.height), "white")
    picture.paste(left, (0, 0))
    picture.paste(right, (left.width + 16, 0))
    picture.save(PICTURE, optimize=True)


if __name__ == "__main__":
    main()
