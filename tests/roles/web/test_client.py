import pytest

from gateway.client import ApiError, Client


@pytest.mark.parametrize(
    ("url", "token", "field"),
    [
        ("127.0.0.1:8080", "gw_1", "url"),
        ("http://127.0.0.1:port", "gw_1", "url"),
        ("http://127.0.0.1:8080", "« gw_1 »", "token"),
        ("http://127.0.0.1:8080", "gw_1\nToken 1 created for cta.", "token"),
        ("http://127.0.0.1:8080", " ", "token"),
    ],
)
def test_a_mistyped_address_or_token_is_refused_before_any_request(url, token, field):
    with pytest.raises(ApiError, match=f"^{field}: ") as caught:
        Client(url, token)
    assert not caught.value.transient
    assert "gw_1" not in str(caught.value)
