fr-national:
  - name: transfer at the deadline
    call: {place: home}
    events: [{at: 120, type: transfer.started, mode: information}]
    alerts: []
  - name: transfer late
    call: {place: home}
    events: [{at: 121, type: transfer.started, mode: information}]
    alerts: [{rule: transfer_missing, at: 120, cleared: met_late}]
  - name: with regulate only a conference counts
    call: {place: home, findings: {speaks: yes}}
    events: [{at: 30, type: transfer.started, mode: information}]
    alerts: [{rule: transfer_missing, at: 120}]
  - name: the verdict at the deadline decides
    call: {place: home}
    events:
      - {at: 30, type: transfer.started, mode: information}
      - {at: 120, type: call.updated, findings: {speaks: yes}}
    alerts: [{rule: transfer_missing, at: 120}]
  - name: a verdict after the deadline does not
    call: {place: home}
    events:
      - {at: 30, type: transfer.started, mode: information}
      - {at: 121, type: call.updated, findings: {speaks: yes}}
    alerts: []
  - name: a transfer to the police is none to the CRRA, and waits for no acceptance
    call: {place: home}
    events: [{at: 30, type: transfer.started, to: police}]
    alerts: [{rule: transfer_missing, at: 120}]
  - name: the CRRA keeps a call that is not reflex
    call: {source: crra, place: home, findings: {speaks: yes}}
    alerts: []
  - name: at the CRRA the clock runs from the verdict
    call: {source: crra, place: home, findings: {speaks: yes}}
    events: [{at: 100, type: call.updated, source: crra, grounds: [drowning]}]
    alerts: [{rule: departure_missing, at: 160}, {rule: transfer_missing, at: 220}]
  - name: at the CRRA no_sis lifts a ground of place
    call: {source: crra, place: public_road, findings: {speaks: yes}}
    events: [{at: 50, type: regulation.decided, decision: no_sis}]
    alerts: []
  - name: at the CRRA send_sis owes no transfer
    call: {source: crra, place: home, findings: {speaks: yes}}
    events: [{at: 50, type: regulation.decided, decision: send_sis}]
    alerts: [{rule: departure_missing, at: 110}]
  - name: the first call says who took it
    call: {source: crra, place: home, findings: {speaks: yes}}
    events: [{at: 50, type: call.received, source: cta}]
    alerts: []

  - name: accepted at the deadline
    call: {place: home}
    events: [{at: 30, type: transfer.started}, {at: 90, type: transfer.accepted}]
    alerts: []
  - name: a second try does not reset the clock
    call: {place: home}
    events:
      - {at: 30, type: transfer.started}
      - {at: 60, type: transfer.started}
      - {at: 200, type: transfer.accepted}
    alerts: [{rule: transfer_unanswered, at: 90, cleared: met_late}]
  - name: the caller's own side cannot accept
    call: {place: home}
    events: [{at: 30, type: transfer.started}, {at: 40, type: transfer.accepted, source: cta}]
    alerts: [{rule: transfer_unanswered, at: 90}]
  - name: a later conference needs its own acceptance
    after: regulated
    events: [{at: 300, type: transfer.started}]
    alerts: [{rule: transfer_unanswered, at: 360}]
  - name: the CTA must pick up too
    call: {source: crra, place: home}
    events: [{at: 30, type: transfer.started, source: crra}]
    alerts: [{rule: transfer_unanswered, at: 90}]

  - name: a weapon, from the time it is found
    after: regulated
    events: [{at: 50, type: call.updated, findings: {weapon_present: yes}}]
    alerts: [{rule: police_not_informed, at: 170}]
  - name: the police told at the deadline
    after: regulated
    events:
      - {at: 50, type: call.updated, findings: {danger_to_others: yes}}
      - {at: 170, type: transfer.started, to: police, mode: information}
    alerts: []
  - name: the weapon was a mistake
    after: regulated
    events:
      - {at: 50, type: call.updated, findings: {weapon_present: yes}}
      - {at: 60, type: call.updated, findings: {weapon_present: no}}
    alerts: []

sdis63:
  - name: the ski patrol and the CRRA are each owed a transfer
    call: {place: ski_area, findings: {speaks: yes}}
    alerts: [{rule: transfer_missing, at: 120, subject: ski_patrol}, {rule: transfer_missing, at: 120}]
  - name: both told
    call: {place: mountain, findings: {speaks: yes}}
    events:
      - {at: 30, type: transfer.started, to: mountain_rescue}
      - {at: 40, type: transfer.started, mode: information}
    alerts: []
  - name: a need that shows after the deadline has its own clock
    after: regulated
    events: [{at: 300, type: call.updated, place: aircraft}]
    alerts: [{rule: transfer_missing, at: 420, subject: control_tower}]
  - name: a call referred to the police owes that transfer alone
    call: {place: public_road, complaints: [drunkenness], findings: {speaks: yes, staggering_incoherent: yes}}
    alerts: [{rule: transfer_missing, at: 120, subject: police}]

sdis91:
  - name: list D owes no transfer
    call: {code: DAA0, place: public_road}
    verdict: undetermined
    alerts: []
  - name: a child under 8 in cardiac arrest needs a conference
    after: reflex
    events:
      - {at: 10, type: call.updated, age: 7.9}
      - {at: 20, type: departure.triggered, units: [V]}
      - {at: 30, type: unit.status, unit: V, status: 1}
    alerts: [{rule: transfer_missing, at: 120}]
  - name: at 8 information is enough
    after: reflex
    events:
      - {at: 10, type: call.updated, age: 8}
      - {at: 20, type: departure.triggered, units: [V]}
      - {at: 30, type: unit.status, unit: V, status: 1}
    alerts: []
