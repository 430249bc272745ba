import pytest

from solvers.pools.regional_bound import regions


@pytest.fixture(autouse=True)
def tiny_regions(monkeypatch):
    """So that even a dozen people have regions to pass over."""
    monkeypatch.setattr(regions, "_PEOPLE_EACH", 2)
