"""The hub role: the AMQP link to the Hub Santé."""
