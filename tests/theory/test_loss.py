import numpy as np
import pytest
from numpy.testing import assert_allclose

from flame import loss, theory


@pytest.mark.parametrize("theta", [0, 0.4, 1])
def test_the_dual_function_is_the_height_of_the_tangent(theta):
    u, alpha = np.linspace(-2, 8, 100_001)[:, None], np.array([0.1, 0.64, 1, 3, 4])
    height = (loss(u, theta, C=4) + alpha * u).min(axis=0)
    assert_allclose(theory.dual_function(alpha, theta, C=4), height, atol=1e-6)
    assert theory.dual_function(0, theta, C=4) == 0


@pytest.mark.parametrize("alpha", [-0.1, 4.1, np.nan])
def test_a_force_out_of_range_is_refused(alpha):
    with pytest.raises(ValueError, match="between 0 and C"):
        theory.dual_function(alpha, 0.5, C=4)
