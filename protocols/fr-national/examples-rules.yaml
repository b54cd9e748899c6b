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
