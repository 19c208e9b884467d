import functools

import pytest
from hypothesis import HealthCheck, settings

import qideal

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def table():
    """Return a function that computes each table of families once."""
    return functools.cache(qideal.find_families)
