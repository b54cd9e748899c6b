# A reflex call, transferred in time. No departure yet.
reflex:
  - {at: 0, type: call.received, place: home, findings: {speaks: no, breathes: no}}
  - {at: 5, type: transfer.started, mode: information}

# The same, on the strength of the place alone.
street:
  - {at: 0, type: call.received, place: public_road, findings: {speaks: yes}}
  - {at: 5, type: transfer.started, mode: information}

# A call to regulate, in conference in time.
regulated:
  - {at: 0, type: call.received, place: home, complaints: [malaise], findings: {speaks: yes}}
  - {at: 5, type: transfer.started}
  - {at: 10, type: transfer.accepted}

# VSAV1 has been on scene since second 600, and nothing is owed but its bilan.
on_scene:
  - {at: 0, type: call.received, place: public_road, findings: {speaks: yes}}
  - {at: 5, type: transfer.started, mode: information}
  - {at: 20, type: departure.triggered, units: [VSAV1]}
  - {at: 100, type: unit.status, unit: VSAV1, status: "01"}
  - {at: 600, type: unit.status, unit: VSAV1, status: "02"}

# An arrest, and VSAV1 has been on its way since second 100.
on_its_way:
  - {at: 0, type: call.received, place: home, findings: {speaks: no, breathes: no}}
  - {at: 5, type: transfer.started, mode: information}
  - {at: 20, type: departure.triggered, units: [VSAV1]}
  - {at: 100, type: unit.status, unit: VSAV1, status: "01"}

# A fall. The victim was left at home, and VSAV1 has been free since second 1200.
gone_home:
  - {at: 0, type: call.received, place: home, findings: {speaks: yes}, grounds: [on_ground_after_fall]}
  - {at: 5, type: transfer.started, mode: information}
  - {at: 20, type: departure.triggered, units: [VSAV1]}
  - {at: 100, type: unit.status, unit: VSAV1, status: "01"}
  - {at: 600, type: unit.status, unit: VSAV1, status: "02"}
  - {at: 900, type: bilan.sent, unit: VSAV1}
  - {at: 1000, type: regulation.decided, decision: leave_on_scene}
  - {at: 1100, type: victim.outcome, unit: VSAV1, outcome: left_on_scene}
  - {at: 1200, type: unit.status, unit: VSAV1, status: "07"}

# A call taken by the CRRA, which owes nothing.
at_the_crra:
  - {at: 0, type: call.received, source: crra, place: home, findings: {speaks: yes}}

# A bin fire in the street. FPT1 has been on scene since second 600.
bin_fire:
  - {at: 0, type: call.received, place: public_road, rescue: no}
  - {at: 90, type: departure.triggered, units: [FPT1]}
  - {at: 240, type: unit.status, unit: FPT1, status: "01"}
  - {at: 600, type: unit.status, unit: FPT1, status: "02"}
