"""The reports' Korean font, for a browser on a machine that has none."""

import io
from functools import cache


@cache
def korean_font(bold: bool) -> bytes:
    """Without its font editor's tables. Some are empty, and browsers refuse a font for that."""
    from fontTools.ttLib import TTFont

    from kpension.report.charts.style import font_files

    with TTFont(font_files()[bold], lazy=True, recalcBBoxes=False, recalcTimestamp=False) as face:
        for table in ("TSI0", "TSI1", "TSI2", "TSI3", "TSI5"):
            if table in face:
                del face[table]
        face.save(packed := io.BytesIO())
    return packed.getvalue()
