import pytest

from tests.roles.web.harness import NEIGHBOURS, make_site, serving


@pytest.fixture
def start(tmp_path):
    """`async with start(settings) as web`: two territories, unless the settings say otherwise."""
    return lambda settings=NEIGHBOURS, **more: serving(make_site(tmp_path, settings).config, **more)


@pytest.fixture(params=["embedded", "kafka"])
def on_both_logs(request, tmp_path):
    bootstrap = request.getfixturevalue("kafka") if request.param == "kafka" else None
    return make_site(tmp_path, bootstrap=bootstrap)
