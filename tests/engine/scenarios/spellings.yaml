fr-national:
  - name: one unit and one victim under several spellings, named by the first
    after: reflex
    events:
      - {at: 20, type: departure.triggered, units: [VSAV 1]}
      - {at: 100, type: unit.status, unit: VSAV1, status: "01"}
      - {at: 600, type: unit.status, unit: vsav-01, status: "02"}
      - {at: 1600, type: bilan.sent, unit: Vsav 001, victim: "01"}
      - {at: 2600, type: bilan.acknowledged, victim: 1}
    alerts:
      - {rule: bilan_late, at: 1500, subject: VSAV 1, cleared: met_late}
      - {rule: regulation_late, at: 2500, subject: "01", cleared: met_late}
  - name: 1-1 is not 11
    after: reflex
    events:
      - {at: 20, type: departure.triggered, units: [VSAV 1-1]}
      - {at: 100, type: unit.status, unit: VSAV 11, status: "01"}
    alerts: [{rule: unit_not_departed, at: 620, subject: VSAV 1-1}]
  - name: a kind is the start of any word, and a town is no kind
    after: at_the_crra
    rules: []
    events:
      - {at: 600, type: unit.status, unit: RIOM FPTSR 1, status: "02"}
      - {at: 600, type: unit.status, unit: EPAGNY VSAV 1, status: "02"}
    alerts: [{rule: bilan_late, at: 1500, subject: EPAGNY VSAV 1}]
  - name: an answer about an unreadable victim answers nobody
    after: on_scene
    events:
      - {at: 900, type: bilan.sent, unit: VSAV1}
      - {at: 950, type: regulation.decided, decision: transport, unread: {victim: "[2]"}}
    alerts: [{rule: regulation_late, at: 1800}]
  - name: a transfer to an unreadable service is to nobody
    call: {place: home, findings: {speaks: yes}}
    events: [{at: 10, type: transfer.started, unread: {to: gendarmerie}}]
    alerts: [{rule: transfer_missing, at: 120}]
  - name: an unreadable mode proves no conference, and rules none out
    call: {place: home, findings: {speaks: yes}}
    events: [{at: 10, type: transfer.started, unread: {mode: fax}}]
    alerts: [{rule: transfer_unanswered, at: 70}, {rule: transfer_missing, at: 120}]
  - name: it counts where any transfer would
    call: {place: public_road}
    rules: [transfer_missing]
    events: [{at: 10, type: transfer.started, unread: {mode: fax}}]
    alerts: []

  - name: UA and a request for help are urgent too, and an acknowledgement is an answer
    after: on_scene
    rules: []
    events:
      - {at: 900, type: bilan.sent, unit: VSAV1, victim: 1, triage: UA}
      - {at: 900, type: bilan.sent, unit: VSAV1, victim: 2, reinforcement_requested: yes}
      - {at: 900, type: bilan.sent, unit: VSAV1, victim: 3, colour: red}
      - {at: 900, type: bilan.sent, unit: VSAV1, victim: 4, colour: yellow}
      - {at: 1080, type: bilan.acknowledged, victim: 3}
    alerts:
      - {rule: urgent_bilan_unanswered, at: 1080, subject: 1, owner: crra}
      - {rule: urgent_bilan_unanswered, at: 1080, subject: 2}
  - name: a third party against the decision, until the regulator agrees
    after: on_scene
    rules: []
    events:
      - {at: 900, type: regulation.decided, decision: transport}
      - {at: 1000, type: victim.outcome, unit: VSAV1, outcome: handed_to_third_party}
      - {at: 1100, type: regulation.decided, decision: leave_on_scene}
    alerts: [{rule: outcome_against_decision, at: 1000, cleared: met_late}]

sdis91:
  - name: a blue bilan's vitals are bounded, under any of their names
    after: on_scene
    rules: []
    events:
      - {at: 900, type: bilan.sent, unit: VSAV1, victim: 1, colour: blue, age: 30, vitals: {FC: 150, SpO2: 82}}
      - {at: 900, type: bilan.sent, unit: VSAV1, victim: 2, colour: blue, age: 30, vitals: {TA: 8/5}}
      - {at: 900, type: bilan.sent, unit: VSAV1, victim: 3, colour: blue, age: 30, vitals: {pouls: imprenable}}
      - {at: 900, type: bilan.sent, unit: VSAV1, victim: 4, colour: blue, age: 30, unread: {findings.oriented: bof}}
      - at: 900
        type: bilan.sent
        unit: VSAV1
        victim: 5
        colour: blue
        age: 30
        vitals: {FC: 80 bpm, TA: 12/8, SpO2: 98 %, T°: "37,2", dextro: 95, GCS: 15/15, pupilles: 3}
    alerts:
      - {rule: simplified_bilan_ineligible, subject: 1}
      - {rule: simplified_bilan_ineligible, subject: 2}
      - {rule: simplified_bilan_ineligible, subject: 3}
      - {rule: simplified_bilan_ineligible, subject: 4}
