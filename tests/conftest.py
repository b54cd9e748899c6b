import os

import pytest

pytest_plugins = ["tests.support.kafka"]


@pytest.fixture(autouse=True, scope="session")
def _no_ambient_configuration():
    """The developer's own GATEWAY_* settings must not reach the code under test."""
    with pytest.MonkeyPatch.context() as patch:
        for name in list(os.environ):
            if name.startswith("GATEWAY_") and not name.startswith("GATEWAY_TEST_"):
                patch.delenv(name)
        yield


@pytest.fixture(params=["embedded", "kafka"])
def bootstrap(request):
    """The same test on both logs."""
    return request.getfixturevalue("kafka") if request.param == "kafka" else None
