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
