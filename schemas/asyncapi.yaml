# Written by `gateway schemas generate`.
asyncapi: 3.0.0
info:
  title: CTA-CRRA gateway
  version: 1.0.0
  description: The topics that partners use, seen from the gateway. Avro has a single-object or a Confluent
    header. Hub Santé messages are accepted on the input topic too, and are described by their own national
    schemas.
  license:
    name: MIT
servers:
  kafka:
    host: '{bootstrap}'
    protocol: kafka
    variables:
      bootstrap:
        default: localhost:9092
channels:
  input:
    address: '{prefix}.in.{partner}'
    description: What one partner sends, in any format. `source` must be its id.
    parameters:
      prefix:
        description: The setting `topic_prefix`.
        default: gateway
      partner:
        description: The partner's id.
    messages:
      CallReceivedJson:
        $ref: '#/components/messages/CallReceivedJson'
      CallReceivedAvro:
        $ref: '#/components/messages/CallReceivedAvro'
      CallUpdatedJson:
        $ref: '#/components/messages/CallUpdatedJson'
      CallUpdatedAvro:
        $ref: '#/components/messages/CallUpdatedAvro'
      RegulationDecidedJson:
        $ref: '#/components/messages/RegulationDecidedJson'
      RegulationDecidedAvro:
        $ref: '#/components/messages/RegulationDecidedAvro'
      DepartureTriggeredJson:
        $ref: '#/components/messages/DepartureTriggeredJson'
      DepartureTriggeredAvro:
        $ref: '#/components/messages/DepartureTriggeredAvro'
      TransferStartedJson:
        $ref: '#/components/messages/TransferStartedJson'
      TransferStartedAvro:
        $ref: '#/components/messages/TransferStartedAvro'
      TransferAcceptedJson:
        $ref: '#/components/messages/TransferAcceptedJson'
      TransferAcceptedAvro:
        $ref: '#/components/messages/TransferAcceptedAvro'
      UnitStatusJson:
        $ref: '#/components/messages/UnitStatusJson'
      UnitStatusAvro:
        $ref: '#/components/messages/UnitStatusAvro'
      BilanSentJson:
        $ref: '#/components/messages/BilanSentJson'
      BilanSentAvro:
        $ref: '#/components/messages/BilanSentAvro'
      BilanAcknowledgedJson:
        $ref: '#/components/messages/BilanAcknowledgedJson'
      BilanAcknowledgedAvro:
        $ref: '#/components/messages/BilanAcknowledgedAvro'
      VictimOutcomeJson:
        $ref: '#/components/messages/VictimOutcomeJson'
      VictimOutcomeAvro:
        $ref: '#/components/messages/VictimOutcomeAvro'
      AlertAcknowledgedJson:
        $ref: '#/components/messages/AlertAcknowledgedJson'
      AlertAcknowledgedAvro:
        $ref: '#/components/messages/AlertAcknowledgedAvro'
      CaseClosedJson:
        $ref: '#/components/messages/CaseClosedJson'
      CaseClosedAvro:
        $ref: '#/components/messages/CaseClosedAvro'
      MessageRelayedJson:
        $ref: '#/components/messages/MessageRelayedJson'
      MessageRelayedAvro:
        $ref: '#/components/messages/MessageRelayedAvro'
      RequestAnsweredJson:
        $ref: '#/components/messages/RequestAnsweredJson'
      RequestAnsweredAvro:
        $ref: '#/components/messages/RequestAnsweredAvro'
      AlertShelvedJson:
        $ref: '#/components/messages/AlertShelvedJson'
      AlertShelvedAvro:
        $ref: '#/components/messages/AlertShelvedAvro'
      CaseLinkedJson:
        $ref: '#/components/messages/CaseLinkedJson'
      CaseLinkedAvro:
        $ref: '#/components/messages/CaseLinkedAvro'
      CaseUnlinkedJson:
        $ref: '#/components/messages/CaseUnlinkedJson'
      CaseUnlinkedAvro:
        $ref: '#/components/messages/CaseUnlinkedAvro'
      CaseRequalifiedJson:
        $ref: '#/components/messages/CaseRequalifiedJson'
      CaseRequalifiedAvro:
        $ref: '#/components/messages/CaseRequalifiedAvro'
  output:
    address: '{prefix}.out.{partner}'
    description: What one partner receives, in its configured format, keyed by case. Read it with isolation.level=read_committed.
    parameters:
      prefix:
        description: The setting `topic_prefix`.
        default: gateway
      partner:
        description: The partner's id.
    messages:
      CallReceivedJson:
        $ref: '#/components/messages/CallReceivedJson'
      CallReceivedAvro:
        $ref: '#/components/messages/CallReceivedAvro'
      CallUpdatedJson:
        $ref: '#/components/messages/CallUpdatedJson'
      CallUpdatedAvro:
        $ref: '#/components/messages/CallUpdatedAvro'
      RegulationDecidedJson:
        $ref: '#/components/messages/RegulationDecidedJson'
      RegulationDecidedAvro:
        $ref: '#/components/messages/RegulationDecidedAvro'
      DepartureTriggeredJson:
        $ref: '#/components/messages/DepartureTriggeredJson'
      DepartureTriggeredAvro:
        $ref: '#/components/messages/DepartureTriggeredAvro'
      TransferStartedJson:
        $ref: '#/components/messages/TransferStartedJson'
      TransferStartedAvro:
        $ref: '#/components/messages/TransferStartedAvro'
      TransferAcceptedJson:
        $ref: '#/components/messages/TransferAcceptedJson'
      TransferAcceptedAvro:
        $ref: '#/components/messages/TransferAcceptedAvro'
      UnitStatusJson:
        $ref: '#/components/messages/UnitStatusJson'
      UnitStatusAvro:
        $ref: '#/components/messages/UnitStatusAvro'
      BilanSentJson:
        $ref: '#/components/messages/BilanSentJson'
      BilanSentAvro:
        $ref: '#/components/messages/BilanSentAvro'
      BilanAcknowledgedJson:
        $ref: '#/components/messages/BilanAcknowledgedJson'
      BilanAcknowledgedAvro:
        $ref: '#/components/messages/BilanAcknowledgedAvro'
      VictimOutcomeJson:
        $ref: '#/components/messages/VictimOutcomeJson'
      VictimOutcomeAvro:
        $ref: '#/components/messages/VictimOutcomeAvro'
      AlertAcknowledgedJson:
        $ref: '#/components/messages/AlertAcknowledgedJson'
      AlertAcknowledgedAvro:
        $ref: '#/components/messages/AlertAcknowledgedAvro'
      CaseClosedJson:
        $ref: '#/components/messages/CaseClosedJson'
      CaseClosedAvro:
        $ref: '#/components/messages/CaseClosedAvro'
      MessageRelayedJson:
        $ref: '#/components/messages/MessageRelayedJson'
      MessageRelayedAvro:
        $ref: '#/components/messages/MessageRelayedAvro'
      RequestAnsweredJson:
        $ref: '#/components/messages/RequestAnsweredJson'
      RequestAnsweredAvro:
        $ref: '#/components/messages/RequestAnsweredAvro'
      AlertShelvedJson:
        $ref: '#/components/messages/AlertShelvedJson'
      AlertShelvedAvro:
        $ref: '#/components/messages/AlertShelvedAvro'
      CaseLinkedJson:
        $ref: '#/components/messages/CaseLinkedJson'
      CaseLinkedAvro:
        $ref: '#/components/messages/CaseLinkedAvro'
      CaseUnlinkedJson:
        $ref: '#/components/messages/CaseUnlinkedJson'
      CaseUnlinkedAvro:
        $ref: '#/components/messages/CaseUnlinkedAvro'
      CaseRequalifiedJson:
        $ref: '#/components/messages/CaseRequalifiedJson'
      CaseRequalifiedAvro:
        $ref: '#/components/messages/CaseRequalifiedAvro'
      TriageAssessedJson:
        $ref: '#/components/messages/TriageAssessedJson'
      TriageAssessedAvro:
        $ref: '#/components/messages/TriageAssessedAvro'
      DepartureRequestedJson:
        $ref: '#/components/messages/DepartureRequestedJson'
      DepartureRequestedAvro:
        $ref: '#/components/messages/DepartureRequestedAvro'
      AlertRaisedJson:
        $ref: '#/components/messages/AlertRaisedJson'
      AlertRaisedAvro:
        $ref: '#/components/messages/AlertRaisedAvro'
      AlertClearedJson:
        $ref: '#/components/messages/AlertClearedJson'
      AlertClearedAvro:
        $ref: '#/components/messages/AlertClearedAvro'
      EventRejectedJson:
        $ref: '#/components/messages/EventRejectedJson'
      EventRejectedAvro:
        $ref: '#/components/messages/EventRejectedAvro'
      AlertEscalatedJson:
        $ref: '#/components/messages/AlertEscalatedJson'
      AlertEscalatedAvro:
        $ref: '#/components/messages/AlertEscalatedAvro'
      LinkSuggestedJson:
        $ref: '#/components/messages/LinkSuggestedJson'
      LinkSuggestedAvro:
        $ref: '#/components/messages/LinkSuggestedAvro'
  alerts:
    address: '{prefix}.alerts'
    description: The alerts of every territory, for supervision.
    parameters:
      prefix:
        description: The setting `topic_prefix`.
        default: gateway
    messages:
      AlertRaisedJson:
        $ref: '#/components/messages/AlertRaisedJson'
      AlertAcknowledgedJson:
        $ref: '#/components/messages/AlertAcknowledgedJson'
      AlertClearedJson:
        $ref: '#/components/messages/AlertClearedJson'
operations:
  acceptEvent:
    action: receive
    channel:
      $ref: '#/channels/input'
  deliverEvent:
    action: send
    channel:
      $ref: '#/channels/output'
  announceAlert:
    action: send
    channel:
      $ref: '#/channels/alerts'
components:
  messages:
    CallReceivedJson:
      name: call.received
      summary: A call centre took a call.
      contentType: application/json
      payload:
        $ref: ./events.schema.json#/definitions/CallReceived
    CallReceivedAvro:
      name: call.received
      summary: A call centre took a call.
      contentType: application/octet-stream
      payload:
        schemaFormat: application/vnd.apache.avro+json;version=1.9.0
        schema:
          $ref: ./avro/call.received.avsc
    CallUpdatedJson:
      name: call.updated
      summary: A later value replaces an earlier one; `findings` and `measures` key by key.
      contentType: application/json
      payload:
        $ref: ./events.schema.json#/definitions/CallUpdated
    CallUpdatedAvro:
      name: call.updated
      summary: A later value replaces an earlier one; `findings` and `measures` key by key.
      contentType: application/octet-stream
      payload:
        schemaFormat: application/vnd.apache.avro+json;version=1.9.0
        schema:
          $ref: ./avro/call.updated.avsc
    RegulationDecidedJson:
      name: regulation.decided
      summary: A medical decision, on the call (send_sis, no_sis) or on a victim.
      contentType: application/json
      payload:
        $ref: ./events.schema.json#/definitions/RegulationDecided
    RegulationDecidedAvro:
      name: regulation.decided
      summary: A medical decision, on the call (send_sis, no_sis) or on a victim.
      contentType: application/octet-stream
      payload:
        schemaFormat: application/vnd.apache.avro+json;version=1.9.0
        schema:
          $ref: ./avro/regulation.decided.avsc
    DepartureTriggeredJson:
      name: departure.triggered
      summary: The CTA engaged units.
      contentType: application/json
      payload:
        $ref: ./events.schema.json#/definitions/DepartureTriggered
    DepartureTriggeredAvro:
      name: departure.triggered
      summary: The CTA engaged units.
      contentType: application/octet-stream
      payload:
        schemaFormat: application/vnd.apache.avro+json;version=1.9.0
        schema:
          $ref: ./avro/departure.triggered.avsc
    TransferStartedJson:
      name: transfer.started
      summary: The call is passed to another service, with the caller or for information.
      contentType: application/json
      payload:
        $ref: ./events.schema.json#/definitions/TransferStarted
    TransferStartedAvro:
      name: transfer.started
      summary: The call is passed to another service, with the caller or for information.
      contentType: application/octet-stream
      payload:
        schemaFormat: application/vnd.apache.avro+json;version=1.9.0
        schema:
          $ref: ./avro/transfer.started.avsc
    TransferAcceptedJson:
      name: transfer.accepted
      summary: The side called picked up the conference.
      contentType: application/json
      payload:
        $ref: ./events.schema.json#/definitions/TransferAccepted
    TransferAcceptedAvro:
      name: transfer.accepted
      summary: The side called picked up the conference.
      contentType: application/octet-stream
      payload:
        schemaFormat: application/vnd.apache.avro+json;version=1.9.0
        schema:
          $ref: ./avro/transfer.accepted.avsc
    UnitStatusJson:
      name: unit.status
      summary: A unit's radio status. The CRRA sends those of its own units.
      contentType: application/json
      payload:
        $ref: ./events.schema.json#/definitions/UnitStatus
    UnitStatusAvro:
      name: unit.status
      summary: A unit's radio status. The CRRA sends those of its own units.
      contentType: application/octet-stream
      payload:
        schemaFormat: application/vnd.apache.avro+json;version=1.9.0
        schema:
          $ref: ./avro/unit.status.avsc
    BilanSentJson:
      name: bilan.sent
      summary: A crew's first-aid report. `findings`, `vitals` and `note` reach the CRRA only.
      contentType: application/json
      payload:
        $ref: ./events.schema.json#/definitions/BilanSent
    BilanSentAvro:
      name: bilan.sent
      summary: A crew's first-aid report. `findings`, `vitals` and `note` reach the CRRA only.
      contentType: application/octet-stream
      payload:
        schemaFormat: application/vnd.apache.avro+json;version=1.9.0
        schema:
          $ref: ./avro/bilan.sent.avsc
    BilanAcknowledgedJson:
      name: bilan.acknowledged
      summary: The bilan was heard.
      contentType: application/json
      payload:
        $ref: ./events.schema.json#/definitions/BilanAcknowledged
    BilanAcknowledgedAvro:
      name: bilan.acknowledged
      summary: The bilan was heard.
      contentType: application/octet-stream
      payload:
        schemaFormat: application/vnd.apache.avro+json;version=1.9.0
        schema:
          $ref: ./avro/bilan.acknowledged.avsc
    VictimOutcomeJson:
      name: victim.outcome
      summary: What became of a victim.
      contentType: application/json
      payload:
        $ref: ./events.schema.json#/definitions/VictimOutcome
    VictimOutcomeAvro:
      name: victim.outcome
      summary: What became of a victim.
      contentType: application/octet-stream
      payload:
        schemaFormat: application/vnd.apache.avro+json;version=1.9.0
        schema:
          $ref: ./avro/victim.outcome.avsc
    AlertAcknowledgedJson:
      name: alert.acknowledged
      summary: Somebody has seen the alert. It stays open until its cause is gone.
      contentType: application/json
      payload:
        $ref: ./events.schema.json#/definitions/AlertAcknowledged
    AlertAcknowledgedAvro:
      name: alert.acknowledged
      summary: Somebody has seen the alert. It stays open until its cause is gone.
      contentType: application/octet-stream
      payload:
        schemaFormat: application/vnd.apache.avro+json;version=1.9.0
        schema:
          $ref: ./avro/alert.acknowledged.avsc
    CaseClosedJson:
      name: case.closed
      summary: The intervention is over, or was called off.
      contentType: application/json
      payload:
        $ref: ./events.schema.json#/definitions/CaseClosed
    CaseClosedAvro:
      name: case.closed
      summary: The intervention is over, or was called off.
      contentType: application/octet-stream
      payload:
        schemaFormat: application/vnd.apache.avro+json;version=1.9.0
        schema:
          $ref: ./avro/case.closed.avsc
    MessageRelayedJson:
      name: message.relayed
      summary: A Hub Santé message as it came, so that a Hub partner on the other side loses no field.
      contentType: application/json
      payload:
        $ref: ./events.schema.json#/definitions/MessageRelayed
    MessageRelayedAvro:
      name: message.relayed
      summary: A Hub Santé message as it came, so that a Hub partner on the other side loses no field.
      contentType: application/octet-stream
      payload:
        schemaFormat: application/vnd.apache.avro+json;version=1.9.0
        schema:
          $ref: ./avro/message.relayed.avsc
    RequestAnsweredJson:
      name: request.answered
      summary: The CTA's answer to the regulator's send_sis.
      contentType: application/json
      payload:
        $ref: ./events.schema.json#/definitions/RequestAnswered
    RequestAnsweredAvro:
      name: request.answered
      summary: The CTA's answer to the regulator's send_sis.
      contentType: application/octet-stream
      payload:
        schemaFormat: application/vnd.apache.avro+json;version=1.9.0
        schema:
          $ref: ./avro/request.answered.avsc
    AlertShelvedJson:
      name: alert.shelved
      summary: A room puts an alert aside on its board for a while. It stays open, and still escalates.
      contentType: application/json
      payload:
        $ref: ./events.schema.json#/definitions/AlertShelved
    AlertShelvedAvro:
      name: alert.shelved
      summary: A room puts an alert aside on its board for a while. It stays open, and still escalates.
      contentType: application/octet-stream
      payload:
        schemaFormat: application/vnd.apache.avro+json;version=1.9.0
        schema:
          $ref: ./avro/alert.shelved.avsc
    CaseLinkedJson:
      name: case.linked
      summary: This case and the other are the same emergency.
      contentType: application/json
      payload:
        $ref: ./events.schema.json#/definitions/CaseLinked
    CaseLinkedAvro:
      name: case.linked
      summary: This case and the other are the same emergency.
      contentType: application/octet-stream
      payload:
        schemaFormat: application/vnd.apache.avro+json;version=1.9.0
        schema:
          $ref: ./avro/case.linked.avsc
    CaseUnlinkedJson:
      name: case.unlinked
      summary: 'This case and the other are not the same emergency: undoes a link, or a suggestion.'
      contentType: application/json
      payload:
        $ref: ./events.schema.json#/definitions/CaseUnlinked
    CaseUnlinkedAvro:
      name: case.unlinked
      summary: 'This case and the other are not the same emergency: undoes a link, or a suggestion.'
      contentType: application/octet-stream
      payload:
        schemaFormat: application/vnd.apache.avro+json;version=1.9.0
        schema:
          $ref: ./avro/case.unlinked.avsc
    CaseRequalifiedJson:
      name: case.requalified
      summary: What the job was, as the sender's side sees it afterwards.
      contentType: application/json
      payload:
        $ref: ./events.schema.json#/definitions/CaseRequalified
    CaseRequalifiedAvro:
      name: case.requalified
      summary: What the job was, as the sender's side sees it afterwards.
      contentType: application/octet-stream
      payload:
        schemaFormat: application/vnd.apache.avro+json;version=1.9.0
        schema:
          $ref: ./avro/case.requalified.avsc
    TriageAssessedJson:
      name: triage.assessed
      summary: The verdict, at the call and whenever the result changes.
      contentType: application/json
      payload:
        $ref: ./events.schema.json#/definitions/TriageAssessed
    TriageAssessedAvro:
      name: triage.assessed
      summary: The verdict, at the call and whenever the result changes.
      contentType: application/octet-stream
      payload:
        schemaFormat: application/vnd.apache.avro+json;version=1.9.0
        schema:
          $ref: ./avro/triage.assessed.avsc
    DepartureRequestedJson:
      name: departure.requested
      summary: 'To the CTA, once for each need: a departure is owed and none is known.'
      contentType: application/json
      payload:
        $ref: ./events.schema.json#/definitions/DepartureRequested
    DepartureRequestedAvro:
      name: departure.requested
      summary: 'To the CTA, once for each need: a departure is owed and none is known.'
      contentType: application/octet-stream
      payload:
        schemaFormat: application/vnd.apache.avro+json;version=1.9.0
        schema:
          $ref: ./avro/departure.requested.avsc
    AlertRaisedJson:
      name: alert.raised
      summary: Something owed is missing or late. `time` is when the rule was broken.
      contentType: application/json
      payload:
        $ref: ./events.schema.json#/definitions/AlertRaised
    AlertRaisedAvro:
      name: alert.raised
      summary: Something owed is missing or late. `time` is when the rule was broken.
      contentType: application/octet-stream
      payload:
        schemaFormat: application/vnd.apache.avro+json;version=1.9.0
        schema:
          $ref: ./avro/alert.raised.avsc
    AlertClearedJson:
      name: alert.cleared
      summary: The alert no longer stands.
      contentType: application/json
      payload:
        $ref: ./events.schema.json#/definitions/AlertCleared
    AlertClearedAvro:
      name: alert.cleared
      summary: The alert no longer stands.
      contentType: application/octet-stream
      payload:
        schemaFormat: application/vnd.apache.avro+json;version=1.9.0
        schema:
          $ref: ./avro/alert.cleared.avsc
    EventRejectedJson:
      name: event.rejected
      summary: 'To the sender: a message was refused. `case_id` is "unknown" if it could not be read.'
      contentType: application/json
      payload:
        $ref: ./events.schema.json#/definitions/EventRejected
    EventRejectedAvro:
      name: event.rejected
      summary: 'To the sender: a message was refused. `case_id` is "unknown" if it could not be read.'
      contentType: application/octet-stream
      payload:
        schemaFormat: application/vnd.apache.avro+json;version=1.9.0
        schema:
          $ref: ./avro/event.rejected.avsc
    AlertEscalatedJson:
      name: alert.escalated
      summary: A critical alert that its owner has not acknowledged climbs one step.
      contentType: application/json
      payload:
        $ref: ./events.schema.json#/definitions/AlertEscalated
    AlertEscalatedAvro:
      name: alert.escalated
      summary: A critical alert that its owner has not acknowledged climbs one step.
      contentType: application/octet-stream
      payload:
        schemaFormat: application/vnd.apache.avro+json;version=1.9.0
        schema:
          $ref: ./avro/alert.escalated.avsc
    LinkSuggestedJson:
      name: link.suggested
      summary: Two calls may be about one emergency. It changes no verdict and no alert.
      contentType: application/json
      payload:
        $ref: ./events.schema.json#/definitions/LinkSuggested
    LinkSuggestedAvro:
      name: link.suggested
      summary: Two calls may be about one emergency. It changes no verdict and no alert.
      contentType: application/octet-stream
      payload:
        schemaFormat: application/vnd.apache.avro+json;version=1.9.0
        schema:
          $ref: ./avro/link.suggested.avsc
