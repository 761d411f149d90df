"""A slab's deflection: each bay's elastic sag, grown for cracking, creep and shrinkage."""

import numpy as np
import shapely
from shapely import Geometry

from analysis.arrays import Floats, Ints
from analysis.forces.members import Bay, Span
from analysis.working import Note, Num, silent
from design.basis import Basis
from design.codes.terms import Kind, Service, Web
from design.members import flexure
from design.members.slab.cells import Cells, near
from design.members.slab.mats import Mats
from design.sections.elastic import gross_inertia
from design.sheet import Cases, Sheet, ratio

_AT_SUPPORTS = 0.3  # their weight in a continuous span's mean curvature
_FLAT_SLAB = 1.2  # K of EN 1992-1-1 Table 7.4N; it also keeps well within ACI 318-14 Table 8.3.1.1


def _peak(moments: Floats, face: int, zone: Ints, mats: Mats) -> tuple[int, int, int]:
    """The (face, axis, cell) where the moment is greatest for the section, on one face of a zone."""
    axes = [axis for each, axis in mats.layers if each == face]
    heights = mats.layers[face, axes[0]].web.height[zone]
    stress = moments[face, axes][:, zone] / heights**2
    axis, cell = np.unravel_index(stress.argmax(), stress.shape)
    return face, axes[axis], int(zone[cell])


def span_depth(
    basis: Basis, note: Note, kind: Kind, supports: Span, web: Web, needed: Num
) -> tuple[Num, Num]:
    return basis.code.service.span_depth(basis.materials, kind, supports, web, needed, note)


def _system(cells: Cells, bay: Bay, posts: Geometry, continuous: bool) -> tuple[Span, str]:
    """The span and ends by which a bay's span over depth is judged, and the rule in words."""
    span, rule, point = max(bay.span, 1e-3), "span/depth ≤ its limit", shapely.Point(bay.point)
    if bay.cantilever:
        return Span(0.0, span / 2, span / 2, ("continuous", "free")), rule
    reach = 0.65 * span
    if not posts.distance(point) < min(reach, cells.supports.distance(point) + 0.1):
        return Span(0.0, span, span, ("continuous" if continuous else "simple", "simple")), rule
    columns = shapely.centroid(shapely.get_parts(posts))
    columns = columns[shapely.distance(columns, point) < reach]
    if len(columns) > 1 and continuous:
        longer = np.linalg.norm(
            np.diff(shapely.get_coordinates(shapely.oriented_envelope(shapely.multipoints(columns))), axis=0),
            axis=1,
        ).max()
        span = float(np.clip(longer, span / 2**0.5, span)) / _FLAT_SLAB
        rule = f"a flat slab's longer span/({_FLAT_SLAB} depth) ≤ the limit of a simple span"
    return Span(0.0, span, span, ("simple", "simple")), rule


def check_bay(
    sheet: Sheet,
    basis: Basis,
    cells: Cells,
    bay: Bay,
    posts: Geometry,
    service: Floats,
    strength: Floats,
    mats: Mats,
) -> None:
    """`service` and `strength` are the greatest moments on one breadth, by (face, axis, cell).

    The moments handed to the code are those that would give the elastic sag, so it scales that sag.
    """
    mat, face, apply = basis.materials, int(bay.cantilever), basis.combinations.apply
    span = max(bay.span / 2 if bay.cantilever else bay.span, 1e-3)
    zone, shape = near(cells, shapely.Point(bay.point), 0.51 * bay.span), 1 / 4 if bay.cantilever else 5 / 48
    main, root = _peak(service, face, zone, mats), _peak(service, 1, zone, mats)
    web = mats.web(*main)
    per_sag = mat.modulus * gross_inertia(web) / (shape * span**2)
    total = np.maximum(apply("service", bay.sag), 0)[:, None]
    sustained, permanent = (max(apply(limit, bay.sag).max(), 0) for limit in ("sustained", "permanent"))
    moments = Service(service[main], per_sag * total, per_sag * sustained, per_sag * permanent)

    at_root, sags = mats.web(*root), {}
    alike = [each * gross_inertia(at_root) / gross_inertia(web) for each in moments[1:]]
    for limit in basis.code.service.SAG_LIMITS:
        own = basis.code.service.curvature(mat, limit, web, moments)
        hogging = basis.code.service.curvature(mat, limit, at_root, Service(service[root], *alike))
        growth = 1 + _AT_SUPPORTS * np.maximum(hogging - own, 0) / np.maximum(np.abs(own), 1e-12)
        sags[limit] = {"limit": limit, "web": web, "moments": moments, "span": span, "shape": shape * growth}
    where = ["x = {:z.2f} m, y = {:z.2f} m".format(*bay.point)].__getitem__

    # Span over depth presumes an ordinary bay, which one that sags past the limit uncracked is not.
    worst = _peak(strength, face, zone, mats)
    continuous = strength[1, worst[1], zone].max() >= strength[worst]
    supports, formula = _system(cells, bay, posts, bool(continuous))
    rule = {
        "kind": mats.layers[worst[:2]].form.kind,
        "supports": supports,
        "web": mats.web(*worst),
        "needed": flexure.steel_needed(basis, mats.web(*worst), strength[worst]),
    }
    ordinary = total.max() <= span / max(basis.code.service.SAG_LIMITS.values())
    fails = any(ratio(*flexure.deflection(basis, silent, **given)).max() > 1 for given in sags.values())
    if fails and ordinary and ratio(*span_depth(basis, silent, **rule)) <= 1:
        sheet.check("span/depth", formula, "", span_depth, Cases([""], where), **rule)
        return
    for limit, given in sags.items():
        sheet.check(
            limit,
            "δ ≤ δmax",
            "mm",
            flexure.deflection,
            Cases(basis.combinations.names("service"), where),
            **given,
        )
