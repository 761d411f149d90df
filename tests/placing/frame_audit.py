"""Measures placed bars from their centre lines and the solids alone."""

from dataclasses import replace
from functools import reduce
from itertools import pairwise

import numpy as np
from manifold3d import Manifold
from scipy.spatial import KDTree

from bimstruct.settings import load_settings
from bimstruct.stages import Steps, judge
from design.placing import frames
from design.placing.site import Site
from ifc_io.read import read

_BALL = np.vstack([np.eye(3), -np.eye(3)])


class Cages:
    def __init__(self, site):
        self.site, self.placed = site, frames.place(site)
        self.names = {key: part.element.name for key, part in site.parts.items()}
        self.lines = [(bars, bars.line() + bars.offsets[:, None]) for bars in self.placed.bars]
        self.shortfalls = {self.names[key]: why for key, why in self.placed.shortfalls.items()}
        self.remarks = {self.names[key]: why for key, why in self.placed.remarks.items()}

    @classmethod
    def of(cls, builder, **settings):
        run = judge(read([builder.file()]), load_settings(settings), Steps())
        return cls(Site(run.study, run.designs, run.foundations, run.basis))

    def changed(self, sets):
        """Placed again, with each set of the named members put through the function given for them."""
        designs = dict(self.site.designs)
        for key, name in self.names.items():
            if name in sets:
                designs[key] = replace(designs[key], bars=tuple(map(sets[name], designs[key].bars)))
        return Cages(replace(self.site, designs=designs))

    def design(self, name):
        return next(self.site.designs[key] for key, own in self.names.items() if own == name)

    def bars(self, name, role=None, purpose=""):
        return [
            bars
            for bars in self.placed.bars
            if self.names[bars.host] == name and bars.purpose == purpose and role in (None, bars.of.role)
        ]

    def uncovered(self):
        """The hosts of bars whose sleeve of cover, less a millimetre, leaves the concrete.

        A starter has its column's cover.
        """
        solids = (part.body for part in self.site.concrete.parts)
        grown = [
            body.solid.translate(step) for body in solids for step in (-1e-5 * np.ones(3), 1e-5 * np.ones(3))
        ]
        concrete, sleeves = reduce(Manifold.__add__, grown), {}
        for bars, lines in self.lines:
            cover = self.site.designs[bars.host].cover
            cover = (min(cover, self.site.basis.cover_of("column")) if bars.purpose else cover) - 0.001
            for line in lines[[0, -1]] if bars.of.role == "link" else lines:
                for a, b in pairwise(line):
                    if np.linalg.norm(b - a) > 1e-6:
                        axes = np.linalg.svd((b - a)[None])[2]
                        ball = _BALL @ axes * (cover + bars.diameter / 2)
                        ball[[0, 3]] = np.outer((cover, -cover), axes[0])
                        sleeves.setdefault(bars.host, []).append(
                            Manifold.hull_points(np.vstack([a + ball, b + ball]))
                        )
        return {
            self.names[host]
            for host, own in sleeves.items()
            if any((one - concrete).volume() > 1e-9 for one in own if _doubtful(one, self.site.parts[host]))
        }

    def met(self):
        """The members of which a main bar passes over a millimetre into a crossing one of another member."""
        found = []
        for bars in (each for each in self.placed.bars if each.of.role not in ("link", "side")):
            for line in bars.line(np.pi / 64) + bars.offsets[:, None]:
                along = np.append(0, np.linalg.norm(np.diff(line, axis=0), axis=1).cumsum())
                steps = np.arange(0, along[-1], 0.004)
                points = np.column_stack([np.interp(steps, along, axis) for axis in line.T])
                found.append((bars, points, bars.ways[bars.legs.argmax()]))
        owner = np.repeat(np.arange(len(found)), [len(points) for _, points, _ in found])
        points, radii = (
            np.vstack([each[1] for each in found]),
            np.array([each[0].diameter / 2 for each in found]),
        )
        a, b = KDTree(points).query_pairs(2 * radii.max(), output_type="ndarray").T
        close = np.linalg.norm(points[a] - points[b], axis=1) < radii[owner[a]] + radii[owner[b]] - 0.0011
        pairs = np.unique(owner[a[close]] * len(found) + owner[b[close]])
        return {
            self.names[each[0].host]
            for one, two in ((found[pair // len(found)], found[pair % len(found)]) for pair in pairs)
            if one[0].host != two[0].host and abs(one[2] @ two[2]) < 0.86
            for each in (one, two)
        }

    def crossing(self, piece, of, at):
        """For each bar of the set's face that passes this section: (y, z), area, and the share developed."""
        bar, found = piece.bar, []
        reach = np.abs(np.reshape(bar.section.outline.bounds, (2, 2))).max(axis=0) + np.array(
            [0, 0.25 * (piece.role == "beam")]
        )
        for bars, lines in self.lines:
            if bars.of.role != of.role and not (bars.purpose and of.role == "longitudinal"):
                continue
            local = (lines - bar.start) @ bar.axes.T
            steps = np.linalg.norm(np.diff(lines[0], axis=0), axis=1)
            x = local[..., 0] - at
            for index, leg in zip(*np.nonzero((x[:, :-1] > 0) != (x[:, 1:] > 0)), strict=True):
                share = x[index, leg] / (x[index, leg] - x[index, leg + 1])
                place = (local[index, leg] + share * (local[index, leg + 1] - local[index, leg]))[1:]
                if (np.abs(place) < reach).all() and abs(x[index, leg + 1] - x[index, leg]) > 0.9 * steps[
                    leg
                ]:
                    before = steps[:leg].sum() + share * steps[leg]
                    sides = zip((before, steps.sum() - before), (leg > 0, leg < len(steps) - 1), strict=True)
                    held = min(1.0 if bent else length / bars.of.anchorage for length, bent in sides)
                    found.append((*place, bars.of.bar_area, min(held, 1.0)))
        return np.array(found).reshape(-1, 4)

    def weak(self):
        """Sets of which less steel crosses some section, developed or hooked, than was checked."""
        found = set()
        for piece, sets in (*self.site.pieces("beam"), *self.site.pieces("column")):
            links = [each for each in sets if each.role == "link" and each.spacing]
            low, high = (
                max(min(each.start for each in links), 0),
                min(max(each.end for each in links), piece.bar.length),
            )
            inside = 0.25 if piece.role == "column" or links[-1].layout.overhang else 0.01
            for of in (each for each in sets if each.role in ("top", "bottom", "longitudinal")):
                ends = (
                    max(of.start, low + inside),
                    min(of.end, high - 2 * inside if piece.role == "column" else high - inside),
                )
                for at in np.linspace(*ends, 7):
                    own = self.crossing(piece, of, at)
                    if own[:, 2] @ own[:, 3] < 0.999 * of.count * of.bar_area:
                        found.add((self.names[piece.part.id], of.role))
        return found

    def links(self, piece):
        """The distances of its closed links, rising."""
        own = (
            piece.bar.along(lines[:, 0])
            for bars, lines in self.lines
            if bars.host == piece.part.id and bars.of.role == "link" and len(bars.corners) > 4
        )
        return np.sort(np.concatenate(list(own)))

    def sparse(self):
        """Members with two links further apart than a set between them asks."""
        found = set()
        for piece, sets in (*self.site.pieces("beam"), *self.site.pieces("column")):
            at = self.links(piece)
            for of in (each for each in sets if each.role == "link" and each.spacing):
                ends = max(of.start, 0), min(of.end, piece.bar.length - 0.15 * (piece.role == "column"))
                if np.diff([ends[0], *np.clip(at, *ends), ends[1]]).max() > of.spacing + 1e-6:
                    found.add(self.names[piece.part.id])
        return found


def _doubtful(sleeve, host):
    """Most lie in their own host, which is quicker to tell."""
    return (sleeve - host.body.solid).volume() > 1e-9
