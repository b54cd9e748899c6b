fr-national:
  - name: a call back in arrest, after the crew has left
    after: gone_home
    rules: all
    events: [{at: 3600, type: call.updated, findings: {speaks: no, breathes: no}}]
    requests: [0, 3600]
    alerts:
      - {rule: departure_missing, at: 3660, owner: cta}
      - {rule: help_not_arrived, at: 5400, severity: critical}
  - name: a closed case is no exception, and needs of one instant share a request
    after: gone_home
    rules: []
    events:
      - {at: 1300, type: case.closed}
      - {at: 3600, type: call.received, findings: {speaks: no, breathes: no}}
      - {at: 3600, type: regulation.decided, decision: send_sis}
    requests: [0, 3600]
    alerts: [{rule: departure_missing, at: 3660}]
  - name: each later need has its request, and they share one alert
    after: gone_home
    rules: []
    events:
      - {at: 3600, type: call.updated, findings: {choking: yes}}
      - {at: 3630, type: regulation.decided, decision: send_sis}
    requests: [0, 3600, 3630]
    alerts: [{rule: departure_missing, at: 3660}]
  - name: the same ground in a new call is a new need
    after: gone_home
    rules: []
    events: [{at: 3600, type: call.received, grounds: [on_ground_after_fall]}]
    requests: [0, 3600]
    alerts: [{rule: departure_missing, at: 3660}]
  - name: a note, or a new call that is itself one to regulate, is none
    after: gone_home
    rules: all
    events:
      - {at: 3000, type: call.updated, note: keys left with the neighbour}
      - {at: 3600, type: call.received, place: home, findings: {speaks: yes}}
    requests: [0]
    alerts: []
  - name: correcting the new ground lifts its need, although the old ground still holds
    after: gone_home
    rules: all
    events:
      - {at: 3600, type: call.updated, findings: {choking: yes}}
      - {at: 3630, type: call.updated, findings: {choking: no}}
    alerts: []
  - name: a late report of the first visit does not answer the call back
    after: gone_home
    rules: [help_not_arrived]
    events:
      - {at: 3600, type: call.updated, findings: {choking: yes}}
      - {at: 3700, type: bilan.sent, unit: VSAV1}
    alerts: [{rule: help_not_arrived, at: 5400}]
  - name: the same unit goes again, with new clocks
    after: gone_home
    rules: all
    events:
      - {at: 3600, type: call.updated, findings: {choking: yes}}
      - {at: 3620, type: departure.triggered, units: [VSAV1]}
      - {at: 4300, type: unit.status, unit: VSAV1, status: "02"}
    alerts:
      - {rule: unit_not_departed, at: 4220, cleared: met_late}
      - {rule: status_out_of_sequence, at: 4300}
      - {rule: bilan_late, at: 5200}
  - name: a new ground with the crew on scene is answered
    after: on_scene
    rules: [departure_missing, help_not_arrived, resource_missing]
    events: [{at: 700, type: call.updated, findings: {choking: yes}}]
    requests: [0]
    alerts: []
  - name: a release that was never sent does not hide a call back after the closure
    after: on_scene
    rules: []
    events:
      - {at: 1300, type: case.closed}
      - {at: 3600, type: call.updated, findings: {choking: yes}}
      - {at: 3700, type: departure.triggered, units: [VSAV1]}
    alerts:
      - {rule: departure_missing, at: 3660, cleared: met_late}
      - {rule: help_not_arrived, at: 5400}
  - name: the CRRA's closure releases no unit
    after: on_scene
    rules: [departure_missing]
    events:
      - {at: 650, type: case.closed, source: crra}
      - {at: 700, type: call.updated, findings: {choking: yes}}
    requests: [0]
    alerts: []
  - name: a unit known only by its bilan hides no call back
    after: gone_home
    rules: []
    events:
      - {at: 950, type: bilan.sent, unit: VSAV}
      - {at: 3600, type: call.updated, findings: {choking: yes}}
    alerts: [{rule: departure_missing, at: 3660}, {rule: help_not_arrived, at: 5400}]

  - name: a diverted unit is replaced at the deadline
    after: on_its_way
    rules: [unit_not_replaced, resource_missing, departure_missing]
    events:
      - {at: 200, type: unit.status, unit: VSAV1, status: "08"}
      - {at: 260, type: departure.triggered, units: [VSAV2]}
    requests: [0, 200]
    alerts: []
  - name: each replacement is diverted in turn, and the patient's clock runs on
    after: on_its_way
    rules: all
    events:
      - {at: 200, type: unit.status, unit: VSAV1, status: "07"}
      - {at: 300, type: departure.triggered, units: [VSAV2]}
      - {at: 400, type: unit.status, unit: VSAV2, status: "08"}
      - {at: 410, type: case.closed}
    requests: [0, 200, 400]
    alerts:
      - {rule: unit_not_replaced, at: 260, cleared: met_late}
      - {rule: unit_not_replaced, at: 460}
      - {rule: help_not_arrived, at: 30 min}
  - name: one of two ambulances is released
    after: on_its_way
    rules: [unit_not_replaced, resource_missing]
    events:
      - {at: 150, type: departure.triggered, units: [VSAV2]}
      - {at: 200, type: unit.status, unit: VSAV1, status: "08"}
    requests: [0]
    alerts: []
  - name: a unit is recalled, and the case cancelled
    after: on_its_way
    rules: all
    events:
      - {at: 200, type: unit.status, unit: VSAV1, status: "07"}
      - {at: 230, type: case.closed, reason: cancelled}
    alerts: []
  - name: no_sis calls off a unit sent for the place alone
    after: street
    rules: all
    events:
      - {at: 20, type: departure.triggered, units: [VSAV1]}
      - {at: 150, type: regulation.decided, decision: no_sis}
      - {at: 200, type: unit.status, unit: VSAV1, status: "07"}
    requests: [0]
    alerts: []
  - name: a replaced unit owes no status, and its alert ends
    after: reflex
    rules: [unit_not_replaced]
    events:
      - {at: 20, type: departure.triggered, units: [VSAV1]}
      - {at: 700, type: departure.triggered, units: [VSAV2], replaces: [vsav-01]}
    requests: [0]
    alerts: [{rule: unit_not_departed, at: 620, subject: VSAV1, cleared: cancelled}, {rule: unit_not_departed, at: 1300}]
  - name: a skipped 02 is made up for by a bilan
    after: on_its_way
    rules: [help_not_arrived, unit_not_replaced]
    events:
      - {at: 1800, type: bilan.sent, unit: VSAV1}
      - {at: 1900, type: unit.status, unit: VSAV1, status: "07"}
    alerts: []
  - name: a bilan dated before its unit's departure still counts
    after: reflex
    rules: [bilan_late]
    events:
      - {at: 10, type: bilan.sent, unit: VSAV1}
      - {at: 20, type: departure.triggered, units: [VSAV1]}
      - {at: 30, type: unit.status, unit: VSAV1, status: "02"}
    alerts: []
  - name: a remote bilan is no arrival
    after: on_its_way
    rules: []
    events: [{at: 900, type: bilan.sent, unit: VSAV1, remote: yes}]
    alerts: [{rule: help_not_arrived, at: 30 min}]
  - name: a SMUR on scene is help
    after: on_its_way
    rules: [help_not_arrived]
    events: [{at: 900, type: unit.status, unit: SMUR1, status: "02", source: crra}]
    alerts: []
  - name: an arrival a second late
    after: on_its_way
    rules: []
    events: [{at: 1801, type: unit.status, unit: VSAV1, status: "02"}]
    alerts: [{rule: help_not_arrived, at: 1800, cleared: met_late}]

  - name: a fire engine and a nurse's car are no ambulance, even on scene
    after: reflex
    rules: []
    events:
      - {at: 20, type: departure.triggered, units: [RIOM FPTSR 1, VLI 2]}
      - {at: 100, type: unit.status, unit: RIOM FPTSR 1, status: "02"}
      - {at: 400, type: departure.triggered, units: [VSAV EPAGNY 1]}
    alerts: [{rule: resource_missing, at: 140, subject: ambulance, cleared: met_late}]
  - name: an unknown kind is one
    after: reflex
    rules: [resource_missing]
    events: [{at: 20, type: departure.triggered, units: [M12]}]
    alerts: []
  - name: the ambulance is diverted and the fire engine goes on
    after: on_its_way
    rules: [unit_not_replaced]
    events:
      - {at: 110, type: departure.triggered, units: [FPT1]}
      - {at: 200, type: unit.status, unit: VSAV1, status: "08"}
    alerts: [{rule: resource_missing, at: 320}]
  - name: a van for a call back, although an ambulance came the first time
    after: gone_home
    rules: []
    events:
      - {at: 3600, type: call.updated, findings: {choking: yes}}
      - {at: 3620, type: departure.triggered, units: [VTU1]}
    alerts: [{rule: resource_missing, at: 3740}]

  - name: a SMUR that leaves in time
    after: on_scene
    rules: [smur_not_departed]
    events:
      - {at: 900, type: regulation.decided, decision: send_smur}
      - {at: 1500, type: unit.status, unit: UMH 2, status: "01", source: crra}
    alerts: []
  - name: a SMUR that is diverted
    after: on_scene
    rules: []
    events:
      - {at: 900, type: regulation.decided, decision: send_smur}
      - {at: 1000, type: unit.status, unit: SMUR1, status: "01", source: crra}
      - {at: 1100, type: unit.status, unit: SMUR1, status: "08", source: crra}
    alerts: [{rule: smur_not_departed, at: 1700, owner: crra}]

  - name: a transport ends with a release, and a SMUR may stay at the hospital
    after: on_scene
    rules: [transport_overdue, hospital_wait]
    events:
      - {at: 1000, type: unit.status, unit: VSAV1, status: "05"}
      - {at: 6400, type: unit.status, unit: VSAV1, status: "08"}
      - {at: 2000, type: unit.status, unit: SMUR1, status: "06", source: crra}
    alerts: []
  - name: a cancellation does not lift the transport of a victim who has a bilan
    after: on_scene
    rules: []
    events:
      - {at: 900, type: bilan.sent, unit: VSAV1}
      - {at: 1000, type: unit.status, unit: VSAV1, status: "05"}
      - {at: 1100, type: case.closed, reason: cancelled}
    alerts: [{rule: transport_overdue, at: 6400, subject: VSAV1, owner: cta}]
  - name: a wait at the hospital ends when the unit is replaced
    after: on_scene
    rules: [transport_overdue]
    events:
      - {at: 2000, type: unit.status, unit: VSAV1, status: "06"}
      - {at: 5000, type: departure.triggered, units: [VSAV2], replaces: [VSAV1]}
    alerts: [{rule: hospital_wait, at: 4700, severity: info, cleared: met_late}]

be-112:
  - name: a SMUR answers for a PIT
    rules: [resource_missing]
    call: {code: "011", age: 58, findings: {speaks: yes, no_other_sign: yes}, grounds: [011.relieved_by_nitrates]}
    events: [{at: 20, type: departure.triggered, units: [SMUR1]}]
    resources: [pit]
    alerts: []
  - name: an ambulance does not, whatever its town
    rules: []
    call: {code: "011", age: 58, findings: {speaks: yes, no_other_sign: yes}, grounds: [011.relieved_by_nitrates]}
    events: [{at: 20, type: departure.triggered, units: [AMB Pittem]}]
    alerts: [{rule: resource_missing, at: 140, subject: pit}]
  - name: a level that rises needs its SMUR from then on
    rules: []
    call: {code: "020", findings: {speaks: yes}}
    events:
      - {at: 20, type: departure.triggered, units: [AMB1]}
      - {at: 300, type: call.updated, findings: {speaks: no, breathes: no}}
      - {at: 500, type: unit.status, unit: SMUR1, status: "01", source: crra}
    alerts: [{rule: resource_missing, at: 420, subject: smur, cleared: met_late}]
