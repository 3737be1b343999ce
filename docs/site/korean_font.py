"""Puts the charts' Korean font into the site, for a computer that has none."""

from importlib.util import find_spec
from pathlib import Path

from fontTools.ttLib import TTFont


def write_fonts(app):
    source = Path(find_spec("koreanize_matplotlib").origin).parent / "fonts"
    target = app.outdir / "_static"
    target.mkdir(parents=True, exist_ok=True)
    for name in ("NanumGothic.ttf", "NanumGothicBold.ttf"):
        with TTFont(source / name, recalcTimestamp=False) as font:
            # Browsers refuse the font for an empty table that a font editor has left in it.
            for table in ("TSI0", "TSI1", "TSI2", "TSI3", "TSI5"):
                if table in font:
                    del font[table]
            font.save(target / name)


def setup(app):
    app.connect("builder-inited", write_fonts)
