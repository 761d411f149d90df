"""What must hold of any building's sheets."""

import re
from collections import Counter

import numpy as np
import shapely
from shapely.affinity import rotate

from bimstruct.drawings.lettering import width
from bimstruct.drawings.page import BINDING, MARGIN, STRIP
from bimstruct.drawings.primitives import Dimension, Layer, Text

NAME = r"<script>a&b</script> \P %%c ^J 100% ../x 柱"
_CALL_UP = re.compile(r"(\d+) (?:Ø\d+|#\d+|\d+M) \(([^)]+)\)")


def texts(view):
    items = (item.text if isinstance(item, Dimension) else item for item in view.items)
    return [item for item in items if isinstance(item, Text)]


def words(page):
    return " ".join(text.text for placed in page.views for text in texts(placed.view))


def overlaps(page):
    """Pairs of texts that touch on the paper."""
    found = [(text, placed) for placed in page.views for text in texts(placed.view)]
    boxes = []
    for text, placed in found:
        (x, y), wide = placed.origin + np.divide(text.at, placed.view.mm), width(text.text, text.height)
        left = x - wide / 2 * text.centred
        box = shapely.box(left, y - 0.2 * text.height, left + wide, y + text.height)
        boxes.append(rotate(box, text.angle, (x, y)) if text.angle else box)
    pairs = shapely.STRtree(boxes).query(boxes, "intersects").T
    return [(found[a][0].text, found[b][0].text) for a, b in pairs if a < b]


def strays(page):
    """Views that leave the frame or reach the title strip. The last view is the frame itself."""
    inside = shapely.box(BINDING, MARGIN, page.paper.width - MARGIN - STRIP, page.paper.height - MARGIN)
    boxes = [shapely.box(*(each.origin + each.view.bounds / each.view.mm).ravel()) for each in page.views]
    paper = shapely.box(BINDING, MARGIN, page.paper.width - MARGIN, page.paper.height - MARGIN)
    return [box for box in boxes[:-1] if not inside.covers(box)] + [boxes[-1]] * (not paper.covers(boxes[-1]))


def miscounted(dossier, pages):
    """Details whose call-ups, times the places that they stand for, differ from their members' cages."""
    called = Counter()
    views = [placed.view for page in pages if page.number[2] in "234568" for placed in page.views[:-1]]
    for view in views:
        own = [text.text for text in texts(view) if text.layer == Layer.CALL_UP]
        for count, marks in _CALL_UP.findall(" ".join(own)):
            called[marks if marks.isdigit() else "several"] += int(count) * view.places
    placed = Counter()
    for cage in dossier.reinforcement.cages.values():
        for shape, bars in cage:
            placed[shape.mark] += bars.count
    short, over = placed - called, called - placed
    return (
        {} if set(over) <= {"several"} and short.total() == over.total() else {"short": short, "over": over}
    )
