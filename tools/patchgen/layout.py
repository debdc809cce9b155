"""Placing boxes by their cords, for the subpatches that are too many to lay out by hand."""

from collections import defaultdict

from tools.patchgen.model import MARGIN, ROW, Box, Patch

_GAP = 14  # pixels between boxes in a row
_PAGE_WIDTH = 1200


def arranged(p: Patch, about: str) -> Patch:
    """Each box goes below those that feed it. Inlets and outlets keep the order in which they were made."""
    fed_by: defaultdict[Box, list[Box]] = defaultdict(list)
    for source, sink in p.cords:
        if p.boxes.index(source.box) < p.boxes.index(sink.box):  # a cord to an earlier box may close a loop
            fed_by[sink.box].append(source.box)
    ported = any(box.kind in ("inlet", "outlet") for box in p.boxes)
    groups = [list(p.boxes)] if ported else _joined(p)
    heading = p.comment(MARGIN, MARGIN, about, min(len(about), 100)).rect
    left, top = MARGIN, heading.y + heading.height + _GAP
    bottom = top
    for group in groups:
        width, height = _place(group, fed_by)
        if left > MARGIN and left + width > _PAGE_WIDTH:
            left, top = MARGIN, bottom
        for box in group:
            box.rect = box.rect._replace(x=box.rect.x + left, y=box.rect.y + top)
        left, bottom = left + width + _GAP, max(bottom, top + height + _GAP)
    return p


def _joined(p: Patch) -> list[list[Box]]:
    """The boxes, in groups with no cord between them."""
    group = {box: number for number, box in enumerate(p.boxes)}
    for source, sink in p.cords:
        kept, merged = sorted((group[source.box], group[sink.box]))
        group = {box: kept if number == merged else number for box, number in group.items()}
    return [[box for box in p.boxes if group[box] == number] for number in sorted(set(group.values()))]


def _place(boxes: list[Box], fed_by: dict[Box, list[Box]]) -> tuple[int, int]:
    """From the corner at 0, 0. Gives the width and height that they take."""
    rows: dict[Box, int] = {}
    free: defaultdict[int, int] = defaultdict(int)  # the first free x of each row
    for box in boxes:
        below = max((rows[source] + 1 for source in fed_by[box]), default=0)
        row = len(boxes) if box.kind == "outlet" else below
        rightmost = max(_PAGE_WIDTH - box.rect.width, 0)
        while free[row] > rightmost:
            row += 1
        rows[box] = row
        x = max(free[row], min([rightmost, *(source.rect.x for source in fed_by[box])]) if below else 0)
        box.rect = box.rect._replace(x=x)
        free[row] = x + box.rect.width + _GAP
    used = sorted(free)
    for box in boxes:
        box.rect = box.rect._replace(y=used.index(rows[box]) * ROW)
    return max(free.values()), len(used) * ROW
