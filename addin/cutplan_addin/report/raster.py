"""A drawing as a greyscale PNG."""

from __future__ import annotations

import io
from functools import cache, lru_cache

from PIL import Image, ImageDraw

from cutplan_addin.report import fonts
from cutplan_addin.report.drawing import (
    HATCH_GREY,
    HATCH_SPACING,
    Box,
    Drawing,
    Label,
    Line,
    Point,
)

DPI = 192  # twice a screen's, so that Excel halves it cleanly
_SCALE = DPI / 72
_GREYS = bytes(grey for grey in range(256) for _ in "rgb")


def png(drawing: Drawing) -> bytes:
    image = Image.new("L", _pixel((drawing.width, drawing.height)), 255)
    pen = ImageDraw.Draw(image)
    for shape in drawing.shapes:
        if isinstance(shape, Box):
            _box(image, pen, shape)
        elif isinstance(shape, Label):
            mask = _lettering(shape.text, shape.size, shape.bold, shape.turned)
            x, y = _pixel(shape.centre)
            pen.bitmap((x - mask.width // 2, y - mask.height // 2), mask, fill=0)
        elif isinstance(shape, Line):
            pen.line([_pixel(shape.start), _pixel(shape.end)], 0, _weight(shape.weight))
        else:
            pen.polygon([_pixel(corner) for corner in shape.corners], fill=0)
    image.putpalette(_GREYS)  # Pillow skips its slow row filters for a palette image
    file = io.BytesIO()
    image.save(file, "PNG", compress_level=2, dpi=(DPI, DPI))
    return file.getvalue()


def _pixel(point: Point) -> tuple[int, int]:
    return round(point[0] * _SCALE), round(point[1] * _SCALE)


def _weight(points: float) -> int:
    return max(1, round(points * _SCALE))


def _box(image: Image.Image, pen: ImageDraw.ImageDraw, box: Box) -> None:
    area = box.area
    corners = (*_pixel((area.x, area.y)), *_pixel((area.right, area.bottom)))
    if box.hatched:
        image.paste(_hatching(max(2048, *image.size)).crop(corners), corners)
    pen.rectangle(
        corners,
        fill=None if box.hatched else box.grey,
        outline=0 if box.line else None,
        width=_weight(box.line),
    )


@cache
def _hatching(side: int) -> Image.Image:
    image = Image.new("L", (side, side), 255)
    pen = ImageDraw.Draw(image)
    for start in range(0, 2 * side, _weight(HATCH_SPACING)):
        pen.line([(start, 0), (0, start)], HATCH_GREY, 2)
    return image


@lru_cache(maxsize=4096)
def _letter(path: str, pixels: int, letter: str) -> tuple[Image.Image, float]:
    """A letter with a margin of half its size, and how far it moves the pen."""
    font = fonts.load(path, pixels)
    mask = Image.new("L", (2 * pixels, round(1.4 * pixels)), 0)
    ImageDraw.Draw(mask).text((pixels // 2, round(1.06 * pixels)), letter, 255, font, anchor="ls")
    return mask, font.getlength(letter)


@lru_cache(maxsize=2048)
def _lettering(text: str, size: float, bold: bool, turned: bool) -> Image.Image:
    """Built from cached letters: FreeType would take longer than the rest of the diagram."""
    path, pixels = fonts.font_or_default(text, bold), round(size * _SCALE)
    letters = [_letter(path, pixels, letter) for letter in text]
    width = round(sum(advance for _, advance in letters)) + pixels
    mask = Image.new("L", (width, round(1.4 * pixels)), 0)
    x = 0.0
    for letter, advance in letters:
        mask.paste(255, (round(x), 0), letter)
        x += advance
    return mask.transpose(Image.Transpose.ROTATE_90) if turned else mask
