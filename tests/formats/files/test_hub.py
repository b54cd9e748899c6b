import json

from tests.formats.hubsante import samples

MESSAGE = samples.wrap(samples.case())


def test_a_hub_message_gives_its_events_in_json_and_in_xml(read):
    for content in (json.dumps(MESSAGE, indent=2), samples.xml(MESSAGE)):
        result = read(content, "message")
        assert result.problems == []
        assert "call.received" in result.column("type")
        assert set(result.column("case_id")) == {samples.CASE}


def test_an_xml_file_is_bounded(read):
    result = read("<a>" + " " * 600_000 + "</a>", "in.xml")
    assert result.problems == ["in.xml:1: message: 600007 bytes, and the limit is 262144"]
