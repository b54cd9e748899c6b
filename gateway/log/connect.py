"""Opens the log that the configuration names."""

from contextlib import AbstractAsyncContextManager

from gateway.config import Config
from gateway.log.port import Log


def open_log(config: Config, *, setup: bool = False) -> AbstractAsyncContextManager[Log]:
    """Kafka if `kafka.bootstrap` is set, else the embedded log in the data folder.

    `setup` is for the service itself. On Kafka it creates the missing topics where allowed, and
    on the embedded log it checks the folder and enforces retention. LogError is worth another try;
    any other GatewayError needs somebody to act.
    """
    if config.kafka.bootstrap:
        from gateway.log.kafka import open_kafka

        return open_kafka(config, setup=setup)

    from gateway.log.embedded import open_embedded
    from gateway.log.embedded.log import FILE
    from gateway.storage import check_place

    if setup:
        check_place(config.data_file(FILE))
    return open_embedded(config, setup=setup)
