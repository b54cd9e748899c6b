# Model-labelled. A story keeps only the events that matter to its rule: those about a crew start
# from a call taken by the CRRA with no ground, which owes nothing.

examples:
  - name: a reflex verdict, and nothing follows
    call: {place: public_road, findings: {speaks: yes}}
    alerts:
      - {rule: departure_missing, at: 60, escalate_to: room_chief}
      - {rule: transfer_missing, at: 120, escalate_to: both_room_chiefs}
  - name: care without consent has no deadline
    call: {source: crra, place: home, findings: {speaks: yes}}
    events:
      - {at: 60, type: regulation.decided, decision: send_sis, nature: carence_sdre_sdt}
    requests_departure: yes
    alerts: []
  - name: a departure before regulation, and a conference that nobody picks up
    call: {place: home, findings: {speaks: yes}}
    events:
      - {at: 20, type: departure.triggered, units: [VSAV1]}
      - {at: 30, type: transfer.started}
    alerts:
      - {rule: departure_unregulated, at: 20}
      - {rule: transfer_unanswered, at: 90}
      - {rule: unit_not_departed, at: 620, subject: VSAV1}
  - name: a call to regulate needs a conference
    call: {place: home, findings: {speaks: yes}}
    events:
      - {at: 30, type: transfer.started, mode: information}
    alerts: [{rule: transfer_missing, at: 120}]
  - name: a weapon, and the police is not told
    call: {source: crra, place: home, findings: {speaks: yes, weapon_present: yes}}
    alerts: [{rule: police_not_informed, at: 120}]
  - name: an ambulance owes a bilan, and a fire engine does not
    call: {source: crra, place: home, findings: {speaks: yes}}
    events:
      - {at: 1 min, type: unit.status, unit: VSAV1, status: 01}
      - {at: 1 min, type: unit.status, unit: FPT1, status: 01}
      - {at: 10 min, type: unit.status, unit: VSAV1, status: 02}
      - {at: 10 min, type: unit.status, unit: FPT1, status: 02}
    alerts: [{rule: bilan_late, at: 25 min, subject: VSAV1}]
  - name: a red or yellow bilan needs a decision, and another only an answer
    call: {source: crra, place: home, findings: {speaks: yes}}
    events:
      - {at: 10 min, type: bilan.sent, unit: VSAV1, victim: 1, colour: red}
      - {at: 10 min, type: bilan.sent, unit: VSAV2, victim: 2, colour: yellow}
      - {at: 10 min, type: bilan.sent, unit: VSAV3, victim: 3}
      - {at: 11 min, type: bilan.acknowledged, victim: 1}
      - {at: 11 min, type: bilan.acknowledged, victim: 2}
      - {at: 11 min, type: bilan.acknowledged, victim: 3}
    alerts:
      - {rule: regulation_late, at: 25 min, subject: 1, escalate_to: regulator}
      - {rule: regulation_late, at: 25 min, subject: 2}
  - name: a transport with no decision, by a unit that never said it had left
    call: {source: crra, place: home, findings: {speaks: yes}}
    events:
      - {at: 10 min, type: unit.status, unit: VSAV1, status: 02}
      - {at: 15 min, type: bilan.sent, unit: VSAV1}
      - {at: 16 min, type: bilan.acknowledged}
      - {at: 20 min, type: unit.status, unit: VSAV1, status: 05}
    alerts:
      - {rule: status_out_of_sequence, at: 10 min, subject: VSAV1}
      - {rule: transport_unregulated, at: 20 min, subject: VSAV1}
  - name: a minor refuses transport, and no doctor was asked
    call: {source: crra, place: home, age: 17, findings: {speaks: yes}}
    events:
      - {at: 20 min, type: victim.outcome, unit: VSAV1, outcome: refused_transport}
    alerts:
      - {rule: left_on_scene_unregulated, at: 20 min, subject: 1}
      - {rule: refusal_invalid, at: 20 min, subject: 1}
  - name: a status with no call
    events:
      - {at: 0, type: unit.status, unit: VSAV1, status: 01}
    alerts: [{rule: call_missing, at: 120}]

  - name: the only unit is diverted, and nobody ever arrives
    rules: all
    call: {place: public_road, findings: {speaks: yes}}
    events:
      - {at: 20, type: departure.triggered, units: [VSAV1]}
      - {at: 30, type: transfer.started, mode: information}
      - {at: 200, type: unit.status, unit: VSAV1, status: 08}
    requests: [0, 200]
    alerts: [{rule: unit_not_replaced, at: 260}, {rule: help_not_arrived, at: 30 min}]
  - name: a utility van is no ambulance
    rules: []
    call: {place: public_road, findings: {speaks: yes}}
    events: [{at: 20, type: departure.triggered, units: [VTU1]}]
    alerts: [{rule: resource_missing, at: 140, subject: ambulance}]
  - name: a refused carence goes back to the regulator
    rules: all
    call: {source: crra, place: home, findings: {speaks: yes}}
    events:
      - {at: 60, type: regulation.decided, decision: send_sis, nature: carence}
      - {at: 90, type: request.answered, answer: refused}
    alerts: [{rule: request_refused, at: 90, severity: warning, owner: crra}]
  - name: the victim does not speak, and nothing more is asked
    rules: all
    call: {source: crra, place: home, findings: {speaks: no}}
    alerts: [{rule: call_undecided, at: 3 min, severity: critical, owner: crra}]
  - name: a conference, and then no decision
    rules: all
    call: {place: home, findings: {speaks: yes}}
    events: [{at: 30, type: transfer.started}, {at: 60, type: transfer.accepted}]
    alerts: [{rule: regulation_missing, at: 16 min}]
  - name: a red bilan waits, and then so does the SMUR
    rules: all
    call: {source: crra, place: home, findings: {speaks: yes}}
    events:
      - {at: 10 min, type: bilan.sent, unit: VSAV1, colour: red}
      - {at: 24 min, type: regulation.decided, decision: send_smur}
    alerts:
      - {rule: urgent_bilan_unanswered, at: 13 min, subject: 1, cleared: met_late}
      - {rule: smur_not_departed, at: 34 min}
  - name: a victim to transport is handed to a third party
    rules: all
    call: {source: crra, place: home, findings: {speaks: yes}}
    events:
      - {at: 10 min, type: regulation.decided, decision: transport}
      - {at: 15 min, type: victim.outcome, unit: VSAV1, outcome: handed_to_third_party}
    alerts: [{rule: outcome_against_decision, at: 15 min, subject: 1}]
  - name: a long transport, and a long wait at the hospital
    rules: []
    events:
      - {at: 0, type: unit.status, unit: VSAV1, status: 05}
      - {at: 100 min, type: unit.status, unit: VSAV1, status: 06}
    alerts:
      - {rule: transport_overdue, at: 90 min, subject: VSAV1, cleared: met_late}
      - {rule: hospital_wait, at: 145 min, subject: VSAV1}
