fr-national:
  - name: a carence within two hours is a warning after two hours, and nothing before
    after: at_the_crra
    rules: all
    events: [{at: 60, type: regulation.decided, decision: send_sis, nature: carence, arrive_within: 7200}]
    requests: [60]
    alerts: [{rule: help_not_arrived, at: 7260, severity: warning}]
  - name: a plain request has both deadlines
    after: at_the_crra
    rules: all
    events:
      - {at: 60, type: regulation.decided, decision: send_sis}
      - {at: 70, type: request.answered, answer: accepted, arrive_within: 7200}
      - {at: 80, type: request.answered, answer: deferred}
    alerts: [{rule: departure_missing, at: 120}, {rule: help_not_arrived, at: 1860, severity: warning}]
  - name: a deferral replaces them, counted from the answer
    after: at_the_crra
    rules: all
    events:
      - {at: 60, type: regulation.decided, decision: send_sis, nature: carence}
      - {at: 90, type: request.answered, answer: deferred, arrive_within: 3600}
    requests: [60]
    alerts: [{rule: help_not_arrived, at: 3690}]
  - name: a ground during a deferral is requested, and owed at once
    after: at_the_crra
    rules: [departure_missing]
    events:
      - {at: 60, type: regulation.decided, decision: send_sis, nature: carence, arrive_within: 7200}
      - {at: 1000, type: call.updated, findings: {speaks: no, breathes: no}}
    requests: [60, 1000]
    alerts: [{rule: departure_missing, at: 1060}, {rule: help_not_arrived, at: 2800, severity: critical}]
  - name: a ground after the warning has its own critical alert
    after: at_the_crra
    rules: []
    events:
      - {at: 60, type: regulation.decided, decision: send_sis, arrive_within: 600}
      - {at: 1000, type: call.updated, findings: {choking: yes}}
    alerts:
      - {rule: help_not_arrived, at: 660, severity: warning}
      - {rule: help_not_arrived, at: 2800, severity: critical}
  - name: neither a delay, a deferral nor a refusal touches a ground
    after: reflex
    rules: all
    events:
      - {at: 10, type: regulation.decided, decision: send_sis, arrive_within: 600}
      - {at: 20, type: request.answered, answer: deferred, arrive_within: 7200}
      - {at: 30, type: request.answered, answer: refused}
    requests: [0]
    alerts:
      - {rule: request_refused, at: 30, severity: critical}
      - {rule: departure_missing, at: 60}
      - {rule: help_not_arrived, at: 1800, severity: critical}
  - name: a refusal stands until the next decision, which may ask again
    after: at_the_crra
    rules: []
    events:
      - {at: 60, type: regulation.decided, decision: send_sis, nature: carence}
      - {at: 60, type: request.answered, answer: refused}
      - {at: 300, type: regulation.decided, decision: send_sis, nature: sap}
    requests: [60, 300]
    alerts:
      - {rule: request_refused, at: 60, severity: warning, cleared: met_late}
      - {rule: departure_missing, at: 360}
  - name: or until a closure
    after: at_the_crra
    rules: all
    events:
      - {at: 60, type: regulation.decided, decision: send_sis}
      - {at: 90, type: request.answered, answer: refused}
      - {at: 300, type: case.closed}
    alerts: [{rule: request_refused, at: 90, cleared: cancelled}]
  - name: a unit taken off a carence that can wait is only a warning
    after: at_the_crra
    rules: [departure_missing]
    events:
      - {at: 60, type: regulation.decided, decision: send_sis, nature: carence, arrive_within: 7200}
      - {at: 600, type: departure.triggered, units: [VSAV1]}
      - {at: 700, type: unit.status, unit: VSAV1, status: "08"}
      - {at: 800, type: request.answered, answer: deferred, arrive_within: 7200}
    requests: [60, 700]
    alerts: [{rule: unit_not_replaced, at: 760, severity: warning, cleared: cancelled}]
  - name: care without consent has no deadline of arrival either
    after: at_the_crra
    rules: all
    events: [{at: 60, type: regulation.decided, decision: send_sis, nature: carence_sdre_sdt}]
    requests: [60]
    alerts: []

  - name: an undetermined call with a vital question open
    rules: []
    call: {place: home}
    events: [{at: 100, type: call.updated, note: still asking}, {at: 181, type: transfer.accepted}]
    alerts: [{rule: call_undecided, at: 180, severity: critical, owner: cta, cleared: met_late}]
  - name: with the vital questions settled by then, it is a warning
    rules: []
    call: {complaints: [burn]}
    events: [{at: 100, type: call.updated, findings: {speaks: yes}}]
    alerts: [{rule: call_undecided, at: 180, severity: warning}]
  - name: a verdict in time
    rules: [call_undecided]
    call: {place: home}
    events: [{at: 180, type: call.updated, findings: {speaks: yes}}]
    alerts: []
  - name: the CRRA need not go through the trees
    rules: all
    call: {source: crra}
    alerts: []
  - name: a call back that stops at no speech is not covered by the finished job
    after: gone_home
    rules: []
    events:
      - {at: 1300, type: case.closed}
      - {at: 3600, type: call.received, grounds: [], findings: {speaks: no}}
    alerts: [{rule: call_undecided, at: 3780, severity: critical}]
  - name: advice is a decision
    after: regulated
    rules: all
    events: [{at: 910, type: regulation.decided, decision: advice}]
    alerts: []
  - name: a closure comes too late
    after: regulated
    rules: all
    events: [{at: 911, type: case.closed}]
    alerts: [{rule: regulation_missing, at: 910, cleared: met_late}]
  - name: a reflex call in conference is corrected, and then nobody decides
    after: reflex
    rules: all
    events:
      - {at: 10, type: transfer.started}
      - {at: 20, type: transfer.accepted}
      - {at: 40, type: call.updated, findings: {speaks: yes, breathes: yes}}
    alerts: [{rule: regulation_missing, at: 940}]

  - name: a bin fire owes nothing, not even a bilan from an ambulance
    after: bin_fire
    rules: all
    events:
      - {at: 300, type: unit.status, unit: VSAV1, status: "01"}
      - {at: 600, type: unit.status, unit: VSAV1, status: "02"}
    requests: []
    alerts: []
  - name: a ground outranks it
    after: bin_fire
    rules: []
    events: [{at: 700, type: call.updated, grounds: [fire_or_explosion]}]
    verdict: reflex
    alerts: [{rule: resource_missing, at: 820}, {rule: transfer_missing, at: 820}]
  - name: so does a no to a vital question
    rules: []
    call: {place: home, rescue: no, findings: {speaks: no}}
    verdict: undetermined
    alerts: [{rule: call_undecided, at: 180}]
  - name: so does a bilan, which is with the CRRA already
    after: bin_fire
    rules: [transfer_missing]
    events: [{at: 900, type: bilan.sent, unit: FPT1}]
    verdict: reflex
    alerts: [{rule: resource_missing, at: 1020}]
  - name: so does send_sis
    rules: [transfer_missing]
    call: {place: public_road, rescue: no}
    events: [{at: 300, type: regulation.decided, decision: send_sis}]
    verdict: reflex
    requests: [300]
    alerts: [{rule: departure_missing, at: 360}]
  - name: so does a later yes, and the bilan is owed from then
    after: bin_fire
    rules: []
    events:
      - {at: 600, type: unit.status, unit: VSAV1, status: "02"}
      - {at: 2000, type: call.updated, rescue: yes}
    alerts: [{rule: bilan_late, at: 2900, subject: VSAV1}]
  - name: learning that there is nobody to rescue lifts what the place raised
    rules: all
    call: {place: public_road}
    events: [{at: 30, type: call.updated, rescue: no}]
    alerts: []
