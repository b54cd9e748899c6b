"""The official stories through `gateway serve --kafka`, with an independent Kafka client."""

import json
from collections import Counter
from contextlib import closing

from confluent_kafka import Consumer, Producer

from tests.formats.hubsante import official
from tests.support.site import Site, live
from tests.support.waiting import wait_until

LECCIA = "fr.fire.CGA_national.SC-20240813-CGA_national-AT517"
VIGNEAU = "fr.health.samu440.DRFR154402413800862"
VIGNEAU_SMUR = "fr.fire.sis044.cga-044.SC-20240526-044-cga-AL8"
NGUYEN = "fr.health.samu800.DRFR158002421400215"
STORIES = {
    "cta": ("RC-EDA/*LECCIA*.json", "RC-RI/*LECCIA*.json", "RS-SR/*Nguyen.05b.xml"),
    "crra": (
        "RC-EDA/*Vigneau*.json",
        "RC-RI/*Vigneau*.json",
        "RS-EDA/*Vigneau*.json",
        "RS-SR/*VIGNEAU*.json",
        "RS-EDA/*Nguyen*.xml",
        "RS-RI/*Nguyen*.xml",
        "RS-SR/*Nguyen.05[ac].xml",
    ),
}


async def test_the_stories_are_delivered_judged_and_counted(tmp_path, kafka):
    site = Site(tmp_path, kafka)
    stories = {
        partner: official.files(*(f"examples/{pattern}" for pattern in patterns))
        for partner, patterns in STORIES.items()
    }
    async with site.connected():
        topics = {site.topics.output(name): name for name in stories} | {
            site.topics.alerts: "alerts"
        }
    client = {"bootstrap.servers": kafka}
    reading = {"group.id": site.topics.prefix, "auto.offset.reset": "earliest"}
    with site.serving("ingest", "rules") as served, closing(Consumer(client | reading)) as consumer:
        producer = Producer(client)
        for partner, paths in stories.items():
            for path in paths:
                producer.produce(site.topics.input(partner), path.read_bytes(), partner)
        call = live("call.received", ago=90, case_id="99-1", place="public_road")
        producer.produce(site.topics.input("cta"), json.dumps(call), "cta")
        assert producer.flush(60) == 0
        consumer.subscribe(list(topics))
        got = {name: [] for name in topics.values()}

        def found(name, case_id, kind, field):
            wanted = (case_id, kind)
            return [e.get(field) for e in got[name] if (e["case_id"], e["type"]) == wanted]

        def complete():
            for record in consumer.consume(100, 0.2):
                got[topics[record.topic()]].append(json.loads(record.value()))
            return (
                "departure_missing" in found("alerts", "99-1", "alert.raised", "rule")
                and "departure_missing" in found("alerts", LECCIA, "alert.raised", "rule")
                and "transfer_unanswered" in found("alerts", NGUYEN, "alert.raised", "rule")
                and len(found("crra", LECCIA, "unit.status", "status")) >= 6
                and len(found("crra", NGUYEN, "unit.status", "status")) >= 1
                and len(found("cta", NGUYEN, "unit.status", "status")) >= 2
                and len(found("cta", VIGNEAU_SMUR, "unit.status", "status")) >= 2
                and found("cta", VIGNEAU, "departure.requested", "grounds")
            )

        wait_until(complete, "the deliveries and the alerts")
        (grounds,) = found("crra", LECCIA, "triage.assessed", "grounds")
        assert set(grounds) == {"cardiac_arrest", "fire_or_explosion"}
        # The seven snapshots repeat their statuses; each is delivered once.
        assert Counter(found("crra", LECCIA, "unit.status", "status")) == {
            "01": 1,
            "02": 2,
            "08": 3,
        }
        assert found("cta", VIGNEAU, "call.received", "place") == ["erp"]
        assert found("cta", NGUYEN, "call.received", "victims") == [2]
        assert found("cta", NGUYEN, "triage.assessed", "verdict") == ["undetermined"]
        assert "Kam" not in json.dumps(got["cta"])
        assert found("crra", "99-1", "call.received", "place") == ["public_road"]
        wait_until(lambda: served.metric("gateway_events_total", type="call.received") == 5)
        wait_until(lambda: served.metric("gateway_events_total", type="unit.status") == 11)
        wait_until(
            lambda: served.metric("gateway_alerts_raised_total", rule="departure_missing") >= 2
        )
        assert served.metric("gateway_rejected_total") == 0
