"""Limits past which a model is refused, each well above what real projects bring. See docs/input.md."""

FILE_BYTES = 2**30  # on disk, and again once unzipped
ADDED_BYTES = 2**30  # more, for a file that ends with our own additions
NESTING = 100  # brackets, mapped items and aggregates
CHAIN = 2_000  # placements and boolean operations: exporters chain one operation for each bolt hole
SOLIDS = 2_000_000
TRIANGLES = 30_000_000
PARSE_SECONDS = 900.0
SHAPE_SECONDS = 60.0
SPACE_SECONDS = 5.0
SPACE_STOPS = 2  # after this many crashes and hangs, the other spaces are not meshed
SPACE_SOLIDS = 200  # in one space
KERNEL_STOPS = 20  # crashes and hangs in one file
WIDTH = 3_000.0  # m, of one connected building
HEIGHT = 1_200.0
SMALLEST = 0.5
