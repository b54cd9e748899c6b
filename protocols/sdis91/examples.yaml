# Model-labelled from the text. A story about a crew starts from a call that owes nothing, and
# keeps only the events that matter. `gateway protocol check sdis91` runs them.

examples:
  - name: with no code, the national trees decide
    call: {place: public_road, findings: {speaks: yes}}
    grounds: [public_road]
    resources: [VSSUAP]
  - name: list C sets aside the place
    call: {code: CAA0, place: erp, findings: {speaks: yes}}
    verdict: regulate
  - name: list C does not set aside a clinical ground
    call: {code: CAL5, place: public_road, findings: {choking: yes}}
    grounds: [respiratory_distress]
  - name: list D sets aside the place, and owes no transfer
    call: {code: DAB0, place: public_road, findings: {speaks: yes}}
    verdict: undetermined
    says: [aide à la personne]
    alerts: []
  - name: list D does not set aside a circumstance
    call: {code: DAA0, place: home, grounds: [on_ground_after_fall]}
    grounds: [on_ground_after_fall]
    alerts: [{rule: departure_missing, at: 60}, {rule: transfer_missing, at: 120}]
  - name: a fall at home
    call: {place: home, complaints: [fall], findings: {speaks: yes}}
    verdict: regulate
    says: [cessez de questionner]

  - name: a child of 7 in cardiac arrest needs a conference
    call: {code: AAA0, age: 7}
    events:
      - {at: 20, type: departure.triggered, units: [VSSUAP1]}
      - {at: 30, type: transfer.started, mode: information}
      - {at: 90, type: unit.status, unit: VSSUAP1, status: 01}
    says: [moins de 8 ans]
    never_says: [gardez l'appelant]
    alerts: [{rule: transfer_missing, at: 120}]
  - name: at 8, informing the CRRA is enough
    call: {code: AAA0, age: 8}
    events:
      - {at: 20, type: departure.triggered, units: [VSSUAP1]}
      - {at: 30, type: transfer.started, mode: information}
      - {at: 90, type: unit.status, unit: VSSUAP1, status: 01}
    says: [gardez l'appelant]
    alerts: []

  - name: ten victims
    call: {source: crra, place: home, victims: 10, findings: {speaks: yes}}
    events:
      - {at: 10, type: transfer.started, source: crra, mode: information}
      - {at: 20, type: departure.triggered, units: [VSSUAP1]}
      - {at: 60, type: unit.status, unit: VSSUAP1, status: "01"}
    grounds: [mass_casualty]
    alerts: []
  - name: eleven victims
    call: {source: crra, place: home, victims: 11, findings: {speaks: yes}}
    events:
      - {at: 10, type: transfer.started, source: crra, mode: information}
      - {at: 20, type: departure.triggered, units: [VSSUAP1]}
      - {at: 60, type: unit.status, unit: VSSUAP1, status: "01"}
    says: [fiche navette]
    alerts: [{rule: mass_casualty, at: 0}]

  - name: the 15 minutes end at 18:59
    start: 2026-03-02T18:44:00+01:00
    call: {source: crra, place: home, findings: {speaks: yes}}
    events:
      - {at: 0, type: bilan.sent, unit: VSSUAP1, colour: yellow}
    alerts: [{rule: regulation_late, at: 15 min, escalate_to: health_officer}]
  - name: the 15 minutes end at 19:00
    start: 2026-03-02T18:45:00+01:00
    call: {source: crra, place: home, findings: {speaks: yes}}
    events:
      - {at: 0, type: bilan.sent, unit: VSSUAP1, colour: yellow}
    alerts: [{rule: regulation_late, at: 15 min, escalate_to: deputy_room_chief}]
  - name: the health officer may decide on a yellow bilan, and not on a red one
    call: {source: crra, place: home, findings: {speaks: yes}}
    events:
      - {at: 10 min, type: bilan.sent, unit: VSSUAP1, victim: 1, colour: yellow}
      - {at: 10 min, type: bilan.sent, unit: VSSUAP2, victim: 2, colour: red, reinforcement_requested: yes}
      - {at: 20 min, type: regulation.decided, source: cta, by: health_officer, victim: 1, decision: transport}
      - {at: 20 min, type: regulation.decided, source: cta, by: health_officer, victim: 2, decision: transport}
    alerts: [{rule: regulation_late, at: 25 min, subject: 2}]
  - name: the health officer cannot let a victim stay
    call: {source: crra, place: home, findings: {speaks: yes}}
    events:
      - {at: 10 min, type: bilan.sent, unit: VSSUAP1, colour: white, remote: yes}
      - {at: 20 min, type: regulation.decided, source: cta, by: health_officer, decision: leave_on_scene}
      - {at: 22 min, type: victim.outcome, unit: VSSUAP1, outcome: left_on_scene}
    alerts: [{rule: left_on_scene_unregulated, at: 22 min, subject: 1}]
  - name: a refusal from a person under guardianship
    call: {source: crra, place: home, findings: {speaks: yes}}
    events:
      - {at: 10 min, type: bilan.sent, unit: VSSUAP1, colour: white, age: 60}
      - {at: 12 min, type: regulation.decided, decision: transport}
      - {at: 15 min, type: victim.outcome, unit: VSSUAP1, outcome: refused_transport, legally_protected: yes}
    alerts: [{rule: refusal_invalid, at: 15 min, subject: 1}]
  - name: a red bilan that asks for no reinforcement
    call: {source: crra, place: home, findings: {speaks: yes}}
    events:
      - {at: 10 min, type: bilan.sent, unit: VSSUAP1, colour: red}
      - {at: 12 min, type: regulation.decided, decision: transport}
    alerts: [{rule: reinforcement_missing, at: 10 min, subject: 1}]

  - name: a white bilan only has to be heard, and the outcome is never given
    call: {source: crra, place: home, findings: {speaks: yes}}
    events:
      - {at: 2 min, type: unit.status, unit: VSSUAP1, status: 01}
      - {at: 10 min, type: unit.status, unit: VSSUAP1, status: 02}
      - {at: 15 min, type: bilan.sent, unit: VSSUAP1, colour: white}
      - {at: 16 min, type: bilan.acknowledged}
      - {at: 20 min, type: unit.status, unit: VSSUAP1, status: 05}
      - {at: 45 min, type: unit.status, unit: VSSUAP1, status: 07}
    alerts: [{rule: outcome_missing, at: 50 min, subject: VSSUAP1}]
  - name: blue bilans at 10 and at 75 need no answer before the transport
    call: {source: crra, place: home, findings: {speaks: yes}}
    events:
      - {at: 2 min, type: unit.status, unit: VSSUAP1, status: 01}
      - {at: 10 min, type: unit.status, unit: VSSUAP1, status: 02}
      - {at: 15 min, type: bilan.sent, unit: VSSUAP1, victim: 1, colour: blue, age: 10}
      - {at: 15 min, type: bilan.sent, unit: VSSUAP1, victim: 2, colour: blue, age: 75}
      - {at: 20 min, type: unit.status, unit: VSSUAP1, status: 05}
    alerts: []
  - name: no blue bilan at 9
    call: {source: crra, place: home, findings: {speaks: yes}}
    events:
      - {at: 0, type: bilan.sent, unit: VSSUAP1, colour: blue, age: 9}
    alerts: [{rule: simplified_bilan_ineligible, at: 0}, {rule: regulation_late, at: 15 min}]
  - name: no blue bilan at 76
    call: {source: crra, place: home, findings: {speaks: yes}}
    events:
      - {at: 0, type: bilan.sent, unit: VSSUAP1, colour: blue, age: 76}
    alerts: [{rule: simplified_bilan_ineligible, at: 0}, {rule: regulation_late, at: 15 min}]
  - name: no blue bilan with no age
    call: {source: crra, place: home, findings: {speaks: yes}}
    events:
      - {at: 0, type: bilan.sent, unit: VSSUAP1, colour: blue}
    alerts: [{rule: simplified_bilan_ineligible, at: 0}, {rule: regulation_late, at: 15 min}]
  - name: no blue bilan when disoriented
    call: {source: crra, place: home, findings: {speaks: yes}}
    events:
      - {at: 0, type: bilan.sent, unit: VSSUAP1, colour: blue, age: 30, findings: {oriented: no}}
    alerts: [{rule: simplified_bilan_ineligible, at: 0}, {rule: regulation_late, at: 15 min}]
  - name: no blue bilan for more than a minor injury
    call: {source: crra, place: home, findings: {speaks: yes}}
    events:
      - {at: 0, type: bilan.sent, unit: VSSUAP1, colour: blue, age: 30, findings: {minor_injury_only: no}}
    alerts: [{rule: simplified_bilan_ineligible, at: 0}, {rule: regulation_late, at: 15 min}]
  - name: no blue bilan when intoxicated
    call: {source: crra, place: home, findings: {speaks: yes}}
    events:
      - {at: 0, type: bilan.sent, unit: VSSUAP1, colour: blue, age: 30, findings: {intoxicated: yes}}
    alerts: [{rule: simplified_bilan_ineligible, at: 0}, {rule: regulation_late, at: 15 min}]
  - name: no blue bilan with a sign of severity
    call: {source: crra, place: home, findings: {speaks: yes}}
    events:
      - {at: 0, type: bilan.sent, unit: VSSUAP1, colour: blue, age: 30, findings: {severity_signs: yes}}
    alerts: [{rule: simplified_bilan_ineligible, at: 0}, {rule: regulation_late, at: 15 min}]
  - name: no blue bilan with intense pain
    call: {source: crra, place: home, findings: {speaks: yes}}
    events:
      - {at: 0, type: bilan.sent, unit: VSSUAP1, colour: blue, age: 30, findings: {intense_pain: yes}}
    alerts: [{rule: simplified_bilan_ineligible, at: 0}, {rule: regulation_late, at: 15 min}]
  - name: no blue bilan when worsening
    call: {source: crra, place: home, findings: {speaks: yes}}
    events:
      - {at: 0, type: bilan.sent, unit: VSSUAP1, colour: blue, age: 30, findings: {worsening: yes}}
    alerts: [{rule: simplified_bilan_ineligible, at: 0}, {rule: regulation_late, at: 15 min}]
  - name: no blue bilan in doubt
    call: {source: crra, place: home, findings: {speaks: yes}}
    events:
      - {at: 0, type: bilan.sent, unit: VSSUAP1, colour: blue, age: 30, findings: {doubt: yes}}
    alerts: [{rule: simplified_bilan_ineligible, at: 0}, {rule: regulation_late, at: 15 min}]
  - name: a specialised team on scene owes no bilan
    call: {code: ABD0}
    events:
      - {at: 20, type: departure.triggered, units: [CU SAL 1]}
      - {at: 30, type: transfer.started, mode: information}
      - {at: 60, type: unit.status, unit: CU SAL 1, status: "01"}
      - {at: 5 min, type: unit.status, unit: CU SAL 1, status: "02"}
    alerts: []

  - name: a gunshot wound brings the police
    call: {code: AAU0}
    notify: [police]
    says: [à l'abri]
  - name: coded unconscious, and said not to breathe
    call: {code: AAB0, findings: {breathes: no}}
    says: [massage cardiaque, défibrillateur]
    never_says: [PLS, dans le dos]
