from tests.read.in_process import no_children  # noqa: F401
