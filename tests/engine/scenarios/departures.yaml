fr-national:
  - name: departure at the deadline itself
    after: reflex
    events: [{at: 60, type: departure.triggered, units: [V]}, {at: 70, type: unit.status, unit: V, status: 1}]
    requests_departure: yes
    alerts: []
  - name: departure a millisecond late
    after: reflex
    events: [{at: 60.001, type: departure.triggered, units: [V]}, {at: 70, type: unit.status, unit: V, status: 1}]
    alerts: [{rule: departure_missing, at: 60, cleared: met_late}]
  - name: the clock starts when the verdict becomes reflex
    after: regulated
    events: [{at: 100, type: call.updated, grounds: [hanging]}]
    alerts: [{rule: departure_missing, at: 160}]
  - name: a further ground postpones nothing
    after: reflex
    events: [{at: 50, type: call.updated, grounds: [drowning]}]
    requests_departure: yes
    alerts: [{rule: departure_missing, at: 60}]
  - name: a correction in time lifts it
    after: reflex
    events: [{at: 60, type: call.updated, findings: {breathes: yes}}]
    alerts: []
  - name: a correction that comes late ends the alert
    after: reflex
    events: [{at: 61, type: call.updated, findings: {breathes: yes}}]
    alerts: [{rule: departure_missing, at: 60, cleared: cancelled}]
  - name: a new ground starts the clock again, and asks for no second departure
    after: reflex
    events:
      - {at: 30, type: call.updated, findings: {breathes: yes}}
      - {at: 200, type: call.updated, findings: {choking: yes}}
    requests_departure: yes
    alerts: [{rule: departure_missing, at: 260}]
  - name: no_sis does not lift a clinical ground
    after: reflex
    events: [{at: 30, type: regulation.decided, decision: no_sis}]
    alerts: [{rule: departure_missing, at: 60}]
  - name: no_sis lifts a ground of place
    after: street
    events: [{at: 30, type: regulation.decided, decision: no_sis}]
    alerts: []
  - name: a ground after no_sis starts the clock again
    after: street
    events:
      - {at: 30, type: regulation.decided, decision: no_sis}
      - {at: 40, type: call.updated, note: no new ground}
      - {at: 300, type: call.updated, findings: {choking: yes}}
    alerts: [{rule: departure_missing, at: 360}]
  - name: the health officer's no_sis counts for nothing here
    after: street
    events: [{at: 30, type: regulation.decided, decision: no_sis, source: cta, by: health_officer}]
    alerts: [{rule: departure_missing, at: 60}]
  - name: send_sis starts the clock
    after: regulated
    events: [{at: 200, type: regulation.decided, decision: send_sis, nature: carence}]
    requests_departure: yes
    alerts: [{rule: departure_missing, at: 260}]
  - name: no_sis takes send_sis back
    after: regulated
    events:
      - {at: 200, type: regulation.decided, decision: send_sis}
      - {at: 260, type: regulation.decided, decision: no_sis}
    alerts: []
  - name: carence_sdre_sdt is requested with no deadline
    after: regulated
    events: [{at: 200, type: regulation.decided, decision: send_sis, nature: carence_sdre_sdt}]
    requests_departure: yes
    alerts: []
  - name: nothing is requested when a departure is known
    events:
      - {at: 0, type: departure.triggered, units: [V]}
      - {at: 1, type: unit.status, unit: V, status: 1}
      - {at: 5, type: call.received, place: public_road}
      - {at: 6, type: transfer.started, mode: information}
    requests_departure: no
    alerts: []
  - name: cancelled at the deadline
    after: reflex
    events: [{at: 60, type: case.closed, reason: cancelled}]
    alerts: []
  - name: cancelled after the deadline
    after: reflex
    events: [{at: 61, type: case.closed, reason: cancelled}]
    alerts: [{rule: departure_missing, at: 60, cleared: cancelled}]
  - name: a ground that comes after a cancellation is owed
    after: street
    events:
      - {at: 30, type: case.closed, reason: cancelled}
      - {at: 90, type: call.updated, findings: {speaks: no, breathes: no}}
    alerts: [{rule: departure_missing, at: 150}]
  - name: completed silences nothing
    after: reflex
    events: [{at: 30, type: case.closed}]
    alerts: [{rule: departure_missing, at: 60}]

  - name: departure before regulation, regularised later
    after: regulated
    events:
      - {at: 20, type: departure.triggered, units: [V]}
      - {at: 21, type: regulation.decided, decision: send_sis}
      - {at: 30, type: unit.status, unit: V, status: 1}
    alerts: [{rule: departure_unregulated, at: 20, cleared: met_late}]
  - name: send_sis at the instant of the departure
    after: regulated
    events:
      - {at: 20, type: departure.triggered, units: [V]}
      - {at: 20, type: regulation.decided, decision: send_sis}
      - {at: 30, type: unit.status, unit: V, status: 1}
    alerts: []
  - name: a departure on an undetermined call is not blamed
    call: {place: home}
    events:
      - {at: 5, type: transfer.started, mode: information}
      - {at: 20, type: departure.triggered, units: [V]}
      - {at: 30, type: unit.status, unit: V, status: 1}
    alerts: []
  - name: only the first departure counts, by the verdict of its time
    after: street
    events:
      - {at: 20, type: departure.triggered, units: [V]}
      - {at: 30, type: unit.status, unit: V, status: 1}
      - {at: 200, type: call.updated, place: home}
      - {at: 210, type: departure.triggered, units: [V]}
    alerts: []

  - name: each unit has ten minutes, and asking to speak is no departure
    after: reflex
    events:
      - {at: 20, type: departure.triggered, units: [A, B, C, D]}
      - {at: 100, type: unit.status, unit: C, status: "03"}
      - {at: 110, type: unit.status, unit: C, status: "04"}
      - {at: 120, type: unit.status, unit: D, status: "08"}
      - {at: 300, type: departure.triggered, units: [C]}
      - {at: 620, type: unit.status, unit: A, status: "01"}
      - {at: 621, type: unit.status, unit: B, status: "01"}
    alerts:
      - {rule: unit_not_departed, at: 620, subject: B, cleared: met_late}
      - {rule: unit_not_departed, at: 620, subject: C}

  - name: events and no call
    events:
      - {at: 10, type: unit.status, unit: V, status: 1}
      - {at: 50, type: unit.status, unit: W, status: 1}
    alerts: [{rule: call_missing, at: 130}]
  - name: the call comes at the deadline
    events:
      - {at: 0, type: transfer.started, mode: information}
      - {at: 120, type: call.received}
    alerts: []
  - name: an update is no call, but its ground still asks for help
    events: [{at: 0, type: call.updated, grounds: [drowning]}]
    requests_departure: yes
    alerts: [{rule: departure_missing, at: 60}, {rule: call_missing, at: 120}]
  - name: an exercise raises nothing
    call: {place: public_road, exercise: yes}
    requests_departure: no
    alerts: []

sdis91:
  - name: list C with the vital questions open does not blame a departure
    call: {code: CAA0}
    events:
      - {at: 5, type: transfer.started}
      - {at: 10, type: transfer.accepted}
      - {at: 20, type: departure.triggered, units: [V]}
      - {at: 30, type: unit.status, unit: V, status: 1}
    verdict: regulate
    alerts: []
  - name: more than ten victims
    after: on_scene
    events:
      - {at: 700, type: call.updated, victims: 10}
      - {at: 800, type: call.updated, victims: 11}
      - {at: 850, type: call.updated, victims: 15}
      - {at: 900, type: victim.outcome, unit: VSAV1, outcome: no_victim}
    alerts: [{rule: mass_casualty, at: 800}]
