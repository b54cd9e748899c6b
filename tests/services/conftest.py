import pytest


@pytest.fixture(params=["embedded", "kafka"])
def bootstrap(request):
    """The same test on both logs."""
    return request.getfixturevalue("kafka") if request.param == "kafka" else None
