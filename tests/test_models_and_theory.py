import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.linalg import block_diag

from flame import FLAMEClassifier, models, theory
from flame.metrics import angle


def test_model_agrees_with_its_dense_covariance():
    model = models.GaussianModel([0.5, 0.3, 0, 0.2, -0.1], blocks=[3, 2], rho=0.6)
    covariance = 0.4 * np.eye(5) + 0.6 * block_diag(np.ones((3, 3)), np.ones((2, 2)))
    bayes = np.linalg.solve(covariance, 2 * model.mean)
    assert angle(model.bayes_direction, bayes) < 1e-10
    assert_allclose(model.distance**2, 2 * model.mean @ bayes)

    X, y = model.sample(np.random.default_rng(0), 100_000, 100_000)
    assert_allclose(np.cov(X[y > 0].T), covariance, atol=0.02)  # over four standard errors
    coef = np.array([1, 2, -1, 0.5, 0])
    assert_allclose(model.error(coef, 0.7), np.mean(np.sign(X @ coef + 0.7) != y), atol=0.005)
    assert model.error(0 * coef, -1) == 0.5


def test_the_papers_models():
    assert_allclose(np.linalg.norm(models.spherical(400).mean), 2.7)
    assert_allclose(models.correlated([150, 100, 25, 15, 10]).distance, 5.4)
    assert np.unique(models.correlated([300]).bayes_direction[75:]).size == 1


@pytest.mark.parametrize("theta", [0, 0.4, 1])
def test_risk_formulas_against_a_grid(theta):
    f, p = np.linspace(-3, 3, 60_001)[:, None], np.array([0.05, 0.3, 0.6, 0.9])
    risk = theory.conditional_risk(f, p, theta, C=4)
    assert_allclose(theory.risk_minimizer(p, theta, 4), f[risk.argmin(axis=0), 0], atol=1e-4)
    assert_allclose(theory.minimal_risk(p, theta, 4), risk.min(axis=0), atol=1e-4)
    assert_allclose(theory.psi(2 * p - 1, theta, 4), risk[30_000] - risk.min(axis=0), atol=1e-4)


def test_imbalance_formulas_by_hand():
    assert_allclose(theory.dwd_intercept_bound(200, theory.gaussian_gamma(0), C=4), -5)
    # With m = 2 the nearer half of the majority counts, and its mean is sqrt(2 / pi).
    expected = [0, (3 - np.sqrt(2 / np.pi)) / 6]
    assert_allclose(theory.imbalanced_norm([0.5, 3], 2, 1, penalty=2), expected)


@pytest.mark.parametrize("theta", [0, 0.1, 0.25, 0.3, 0.5, 1])
def test_hdlss_formulas_on_exact_simplices(theta):
    limit = theory.HDLSS(2, 8, mu2=0.6, sigma2=1, tau2=2, dC=36)
    y, new = np.repeat([1, -1, 1, -1], [2, 8, 1, 1]), slice(10, 12)
    X = np.column_stack([np.sqrt(0.6) * (y > 0), np.diag(np.where(y > 0, 1, np.sqrt(2)))])
    model = FLAMEClassifier(theta, C=36).fit(X[:10], y[:10])
    assert_allclose(model.decision_function(X)[0] / limit.nu, limit.position(theta), atol=1e-6)
    assert_allclose((y * model.decision_function(X))[new], limit.margins(theta), atol=1e-6)
    at_threshold = theory.HDLSS(2, 8, limit.threshold(theta), 1, 2, 36)
    assert_allclose(at_threshold.margins(theta)[0], 0, atol=1e-12)
