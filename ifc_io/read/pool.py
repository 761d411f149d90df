"""Child processes that mesh one file's shapes, one shape a request, so that a crash names its shape."""

import threading
from collections import deque
from collections.abc import Iterable
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from pathlib import Path
from typing import Any

from analysis.errors import ModelError
from analysis.lanes import cores
from ifc_io.read import limits
from ifc_io.read.child import Child, Stopped
from ifc_io.read.survey import Mesh, Shape

Meshes = dict[Shape, Mesh]

_SESSION = "ifc_io.read.session"
_SHAPES_A_CHILD = 250  # fewer do not repay starting one
_MOST_CHILDREN = 4
_SHARED_BYTES = 400 * 2**20  # each child holds the whole model, so large files get fewer


class Pool:
    def __init__(self, path: Path) -> None:
        self._path = path
        self._started = [Child(_SESSION)]
        self._ready = {0: self._started[0]}
        self._lock = threading.Lock()
        self._closed = False
        self._stops = self._triangles = 0

    def parse(self, method: str, *arguments: object, child: Child | None = None) -> Any:
        """Has a child, by default the first, work on the whole file. There is no way round a crash here."""
        try:
            return (child or self._started[0]).call(limits.PARSE_SECONDS, method, self._path, *arguments)
        except Stopped as stop:
            raise ModelError(f"the IFC parser {stop}: the file is damaged or too large for memory") from None

    def mesh(self, shapes: Iterable[Shape]) -> Meshes:
        queue = deque(dict.fromkeys(shapes))
        room = _SHARED_BYTES // self._path.stat().st_size
        count = max(1, min(len(queue) // _SHAPES_A_CHILD + 1, cores(), _MOST_CHILDREN, room))
        meshes: Meshes = {}
        with ThreadPoolExecutor(count) as threads:
            try:
                lanes = [threads.submit(self._work, lane, queue, meshes) for lane in range(count)]
                for lane in wait(lanes, return_when=FIRST_EXCEPTION).done:
                    lane.result()
            except BaseException:
                queue.clear()
                self.close()  # or leaving the executor would wait for the shapes in hand
                raise
        return meshes

    def attempt(self, shapes: Iterable[Shape]) -> Meshes:
        """Meshes shapes that the run can do without. Any may be missing, and none counts towards a limit."""
        meshes: Meshes = {}
        stops = 0
        for shape in dict.fromkeys(shapes):
            try:
                child = self._ready.get(0) or self._start(0)
                meshes[shape] = child.call(limits.SPACE_SECONDS, "mesh", shape)
            except (Stopped, ModelError, RuntimeError):
                self._ready.pop(0, None)
                if (stops := stops + 1) >= limits.SPACE_STOPS:
                    break
        return meshes

    def close(self) -> None:
        with self._lock:
            self._closed = True
            for child in self._started:
                child.close()

    def _work(self, lane: int, queue: deque[Shape], meshes: Meshes) -> None:
        while queue:
            child = self._ready.get(lane) or self._start(lane)
            try:
                shape = queue.popleft()
            except IndexError:
                return
            try:
                meshes[shape] = child.call(limits.SHAPE_SECONDS, "mesh", shape)
            except Stopped as stop:
                del self._ready[lane]
                meshes[shape] = Mesh(fault=f"the geometry kernel {stop}")
                self._count(stops=1)
            else:
                self._count(triangles=sum(len(solid.faces) for solid in meshes[shape].solids))

    def _start(self, lane: int) -> Child:
        with self._lock:
            if self._closed:
                raise Stopped("was closed")
            self._started.append(child := Child(_SESSION))
        self.parse("open", child=child)
        self._ready[lane] = child
        return child

    def _count(self, stops: int = 0, triangles: int = 0) -> None:
        with self._lock:
            self._stops += stops
            self._triangles += triangles
        check_triangles(self._triangles)
        if self._stops > limits.KERNEL_STOPS:
            raise ModelError(f"the geometry kernel crashed or hung on more than {limits.KERNEL_STOPS} shapes")


def check_triangles(count: int) -> None:
    if count > limits.TRIANGLES:
        raise ModelError(
            f"the model's solids have more than {limits.TRIANGLES:,} triangles, which is the limit"
        )
