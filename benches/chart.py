"""Draws the speed-ups in docs/performance.md: chart.py > docs/speed.svg."""

import math
from collections.abc import Iterator
from html import escape
from pathlib import Path

PAGE = Path(__file__).resolve().parents[1] / "docs" / "performance.md"
LEFT, DECADE, ROW = 270, 130, 19


def tables() -> Iterator[tuple[str, list[tuple[str, float]]]]:
    """The title and bars of each table that has a column of speed-ups."""
    for block in PAGE.read_text(encoding="utf-8").split("\n\n"):
        header, *rows = [line.strip("| ").split(" | ") for line in block.splitlines()]
        for column, name in enumerate(header):
            if name.startswith("times "):
                yield f"{header[0]}: {name}", [(row[0], float(row[column])) for row in rows[1:]]


def main() -> None:
    marks, y = [], 30
    for title, bars in tables():
        marks.append(f'<text x="10" y="{y + ROW}" font-weight="bold">{escape(title)}</text>')
        y += ROW + 6
        for name, ratio in bars:
            width = DECADE * math.log10(ratio)
            marks.append(f'<text x="{LEFT - 8}" y="{y + 12}" text-anchor="end">{escape(name)}</text>')
            marks.append(f'<rect x="{LEFT}" y="{y}" width="{width:.0f}" height="14" fill="#2563a8"/>')
            marks.append(f'<text x="{LEFT + width + 6:.0f}" y="{y + 12}">{ratio:g}</text>')
            y += ROW
    print(
        f'<svg xmlns="http://www.w3.org/2000/svg" width="780" height="{y + 12}" font-family="sans-serif" font-size="12">'
    )
    print('<rect width="100%" height="100%" fill="#fff"/>')
    for tick in (1, 10, 100, 1000):
        x = LEFT + DECADE * math.log10(tick)
        print(f'<path d="M{x:.0f} 28V{y}" stroke="#dde"/><text x="{x:.0f}" y="20" text-anchor="middle">{tick}×</text>')
    print(*marks, "</svg>", sep="\n")


if __name__ == "__main__":
    main()
