"""Bars that are seen from their ends: starters, studs and ties."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
import shapely
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from analysis.arrays import Floats
from bimstruct.cutting import Eye
from bimstruct.drawings.cages import pitch_of, summed
from bimstruct.drawings.lettering import width
from bimstruct.drawings.primitives import SMALL, Layer
from bimstruct.drawings.subject import alike
from bimstruct.drawings.view import View
from design.placing.bars import Bars
from design.placing.building import Marked

_CLUSTER = 0.75  # m between bars that stand round one column
_FIELD = 60  # bars


def clusters(cage: Sequence[Marked], eye: Eye) -> list[list[Marked]]:
    """The bars round each column."""
    if not cage:
        return []
    points = middles(eye, cage)
    pairs = KDTree(points).query_pairs(_CLUSTER, output_type="ndarray")
    _, numbers = connected_components(
        coo_array((np.ones(len(pairs)), pairs.T), (len(points),) * 2), directed=False
    )
    found = defaultdict(list)
    for (shape, bars), own in zip(
        cage, np.split(numbers, np.cumsum([b.count for _, b in cage])), strict=False
    ):
        for number in np.unique(own).tolist():
            some = Bars(
                bars.host, bars.of, bars.corners, bars.offsets[own == number], bars.radius, bars.purpose
            )
            found[number].append(Marked(shape, some))
    return list(found.values())


def draw_each(view: View, eye: Eye, cage: Sequence[Marked]) -> Floats:
    """Every bar, as a line or, if it is seen from its end, a dot. Gives their bounds."""
    seen = []
    for _, bars in cage:
        corners, offsets = eye.local(bars.corners)[:, :2], bars.offsets @ eye.axes[:2].T
        main = int(bars.legs.argmax())
        upright = abs(bars.ways[main] @ eye.axes[2]) > 0.9
        for offset in offsets:
            if np.ptp(corners, axis=0).max() > 1.5 * view.mm:
                view.line(Layer.LINK, corners + offset)
            if upright:
                view.circle(
                    Layer.BAR, corners[main] + offset, max(bars.diameter / 2, 0.3 * view.mm), solid=True
                )
        seen += [corners.min(axis=0) + offsets.min(axis=0), corners.max(axis=0) + offsets.max(axis=0)]
    return np.array([np.min(seen, axis=0), np.max(seen, axis=0)])


def draw_dots(view: View, eye: Eye, cage: Sequence[Marked]) -> None:
    """With their call-ups. Of a whole field of them, the outline is drawn."""
    labels = []
    for same in alike(
        cage, lambda each: (each.bars.purpose, each.bars.of.role, each.bars.of.size, each.bars.of.spacing)
    ):
        for own in clusters(same, eye):
            points, bars = middles(eye, own), own[0].bars
            pitches = [pitch_of(bars, along.tolist()) for along in points.T if np.ptp(along) > 0.3]
            spacing = " x ".join(dict.fromkeys(view.measures.spacing(each) for each in pitches if each))
            text = " ".join(
                filter(None, (summed(own), spacing and f"@ {spacing}", bars.purpose or bars.of.role))
            )
            if len(points) > _FIELD and len(pitches) == 2 and bars.purpose != "starter":
                field = shapely.concave_hull(shapely.multipoints(points), 0.3).buffer(0.02, quad_segs=1)
                view.outline(Layer.LINK, field)
                tip = shapely.get_coordinates(field)[0]
                labels.append((f"{text}, within the thin outline", np.array([tip, tip]), tip))
            else:
                labels.append((text, draw_each(view, eye, own), points[points.sum(axis=1).round(3).argmax()]))
    for text, bounds, tip in labels:
        x, y = tip.tolist()
        half, mm = (width(text, SMALL) / 2 + 2) * view.mm, view.mm
        rows = [
            edge + side * away * mm
            for away in (4, 8, 13)
            for side, edge in zip((1, -1), bounds[::-1, 1].tolist(), strict=True)
        ]
        places = [(x + shift * half, row) for row in rows for shift in (1, -1, 0)]
        view.label(text, places, (x, y), Layer.CALL_UP, SMALL, leaders=[(x, y)])


def middles(eye: Eye, cage: Sequence[Marked]) -> Floats:
    return np.concatenate([eye.local(bars.corners.mean(axis=0) + bars.offsets)[:, :2] for _, bars in cage])
