"""The multifrontal factor, which only large models reach unless it is forced."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.sparse import csr_array
from threadpoolctl import threadpool_info, threadpool_limits

from analysis.fem import fronts, recovery, system
from analysis.fem.cholesky import Cholesky, cholesky
from analysis.fem.ordering import dissected
from analysis.fem.solve import MechanismError, Solver
from tests.fem.builder import FIXED, Builder, imbalance


@settings(max_examples=25, deadline=None, derandomize=True)
@given(st.integers(1, 70), st.sampled_from([0.0, 0.03, 0.2, 1.0]), st.integers(1, 4), st.integers(0, 99))
def test_any_pattern_is_solved_as_a_dense_matrix_is(count, density, spread, seed):
    """From no links to all, and with many nodes in one place."""
    random = np.random.default_rng(seed)
    nodes = np.repeat(np.arange(count), random.integers(1, 4, count))
    links = (
        random.standard_normal((len(nodes), len(nodes)))
        * (random.random((count, count)) < density)[np.ix_(nodes, nodes)]
    )
    dense = links + links.T + np.diag(np.abs(links + links.T).sum(axis=1) + 1)
    matrix, points = csr_array(dense), random.integers(spread, size=(count, 3)).astype(float)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(fronts, "_BRANCH", 40)
        patch.setattr(fronts, "_BATCH", 200)
        order, batches = fronts.planned(matrix, dissected(matrix, nodes, points))
    loads = random.standard_normal((len(nodes), 3))
    found = cholesky(matrix[order][:, order], batches).solve(loads[order])
    assert found == pytest.approx(np.linalg.solve(dense, loads)[order], abs=1e-12)


def table(legs="000000"):
    """A slab on four legs, pushed sideways. `legs` are their releases."""
    b = Builder()
    grid = b.panel(
        np.array([0, 0, 3.0]), np.array([6.0, 0, 0]), np.array([0, 5.0, 0]), (9, 8), load=(9, 0, -90)
    )
    for head in grid[[0, 0, -1, -1], [0, -1, 0, -1]]:
        b.frame(b.node(b.points[head] * [1, 1, 0], FIXED), head, releases=legs)
    return b


@pytest.fixture
def forced(monkeypatch):
    monkeypatch.setattr(system, "LARGE", 0)


def test_both_factors_give_one_answer(monkeypatch):
    b = table()
    small = b.solve()
    monkeypatch.setattr(system, "LARGE", 0)
    solver = Solver(b.model())
    large = solver.solve(b.loads())
    assert isinstance(solver._system.factor, Cholesky)
    assert large.shell_forces == pytest.approx(small.shell_forces, abs=1e-6)
    assert imbalance(large) < 1e-9


def test_a_mechanism_is_named(forced):
    with pytest.raises(MechanismError) as error:
        table(legs="011011").solve()
    assert set(error.value.modes[0].tolist()) == set(range(90))


def test_superlu_takes_over_where_round_off_leaves_a_negative_pivot(forced, monkeypatch):
    def refuse(_):
        raise np.linalg.LinAlgError

    monkeypatch.setattr(np.linalg, "cholesky", refuse)
    assert imbalance(table().solve()) < 1e-9


def test_many_forces_are_stored_to_seven_digits_and_a_dropped_factor_is_made_again(monkeypatch):
    b = table()
    solver = Solver(b.model())
    exact = solver.solve(b.loads(), last=True)
    monkeypatch.setattr(recovery, "_MOST_DOUBLES", 0)
    stored = solver.solve(b.loads())
    assert stored.shell_forces.nbytes == exact.shell_forces.nbytes / 2
    assert stored.shell_forces == pytest.approx(exact.shell_forces, rel=1e-7)


def test_blas_has_one_thread_while_solving_and_its_own_number_afterwards(forced, monkeypatch):
    def threads():
        return {library["num_threads"] for library in threadpool_info() if library["user_api"] == "blas"}

    seen = []
    monkeypatch.setattr(system, "cholesky", lambda *given: seen.append(threads()) or cholesky(*given))
    with threadpool_limits(2):
        before = threads()
        table().solve()
        assert (seen, threads()) == ([{1} if before else set()], before)
