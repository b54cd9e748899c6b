fr-national:
  - name: transport decided at the instant it starts
    after: on_scene
    events:
      - {at: 700, type: bilan.sent, unit: VSAV1}
      - {at: 800, type: unit.status, unit: VSAV1, status: "05"}
      - {at: 800, type: regulation.decided, decision: transport}
    alerts: []
  - name: an acknowledgement is no consent to transport
    after: on_scene
    events:
      - {at: 700, type: bilan.sent, unit: VSAV1, colour: white}
      - {at: 710, type: bilan.acknowledged}
      - {at: 800, type: unit.status, unit: VSAV1, status: "05"}
      - {at: 900, type: regulation.decided, decision: transport}
    alerts: [{rule: transport_unregulated, at: 800, subject: VSAV1, cleared: met_late}]
  - name: every victim aboard needs a decision
    after: on_scene
    events:
      - {at: 700, type: bilan.sent, unit: VSAV1}
      - {at: 700, type: bilan.sent, unit: VSAV1, victim: 2}
      - {at: 750, type: regulation.decided, decision: transport}
      - {at: 750, type: bilan.acknowledged, victim: 2}
      - {at: 800, type: unit.status, unit: VSAV1, status: "05"}
    alerts: [{rule: transport_unregulated, at: 800, subject: VSAV1}]
  - name: a victim with another outcome is not aboard
    after: on_scene
    events:
      - {at: 700, type: bilan.sent, unit: VSAV1}
      - {at: 700, type: bilan.sent, unit: VSAV1, victim: 2}
      - {at: 750, type: regulation.decided, decision: transport}
      - {at: 750, type: bilan.acknowledged, victim: 2}
      - {at: 760, type: victim.outcome, unit: VSAV1, victim: 2, outcome: handed_to_police}
      - {at: 800, type: unit.status, unit: VSAV1, status: "05"}
    alerts: []
  - name: with no bilan victim 1 is aboard
    after: on_scene
    events:
      - {at: 800, type: unit.status, unit: VSAV1, status: "05"}
    alerts:
      - {rule: transport_unregulated, at: 800, subject: VSAV1}
      - {rule: bilan_late, at: 1500, subject: VSAV1}
  - name: a pump's no_victim takes nobody out of the ambulance
    after: on_scene
    events:
      - {at: 700, type: bilan.sent, unit: VSAV1}
      - {at: 710, type: bilan.acknowledged}
      - {at: 720, type: victim.outcome, unit: FPT1, outcome: no_victim}
      - {at: 800, type: unit.status, unit: VSAV1, status: "05"}
    alerts: [{rule: transport_unregulated, at: 800, subject: VSAV1}]
  - name: the SMUR transports without asking
    after: on_scene
    events:
      - {at: 700, type: bilan.sent, unit: VSAV1}
      - {at: 710, type: bilan.acknowledged}
      - {at: 720, type: unit.status, unit: S1, status: "01", source: crra}
      - {at: 730, type: unit.status, unit: S1, status: "02", source: crra}
      - {at: 800, type: unit.status, unit: S1, status: "05", source: crra}
    alerts: []
  - name: left on scene after an answer
    after: on_scene
    events:
      - {at: 700, type: bilan.sent, unit: VSAV1}
      - {at: 800, type: bilan.acknowledged}
      - {at: 800, type: victim.outcome, unit: VSAV1, outcome: left_on_scene}
    alerts: []
  - name: left on scene before the answer
    after: on_scene
    events:
      - {at: 700, type: bilan.sent, unit: VSAV1}
      - {at: 800, type: victim.outcome, unit: VSAV1, outcome: left_on_scene}
      - {at: 900, type: bilan.acknowledged}
    alerts: [{rule: left_on_scene_unregulated, at: 800, subject: 1, cleared: met_late}]
  - name: with no bilan a decision is an answer, and an acknowledgement is not
    after: on_scene
    events:
      - {at: 700, type: regulation.decided, decision: leave_on_scene}
      - {at: 700, type: bilan.acknowledged, victim: 2}
      - {at: 800, type: victim.outcome, unit: VSAV1, outcome: left_on_scene}
      - {at: 800, type: victim.outcome, unit: VSAV1, victim: 2, outcome: refused_transport}
    alerts:
      - {rule: left_on_scene_unregulated, at: 800, subject: 2}
      - {rule: bilan_late, at: 1500, subject: VSAV1}
  - name: left on scene against a decision to transport
    after: on_scene
    events:
      - {at: 700, type: bilan.sent, unit: VSAV1}
      - {at: 750, type: regulation.decided, decision: transport}
      - {at: 800, type: victim.outcome, unit: VSAV1, outcome: left_on_scene}
    alerts: [{rule: left_on_scene_unregulated, at: 800, subject: 1}]
  - name: the latest decision counts
    after: on_scene
    events:
      - {at: 700, type: bilan.sent, unit: VSAV1}
      - {at: 750, type: regulation.decided, decision: transport}
      - {at: 760, type: regulation.decided, decision: leave_on_scene}
      - {at: 800, type: victim.outcome, unit: VSAV1, outcome: left_on_scene}
    alerts: []
  - name: an adult may refuse a decided transport
    after: on_scene
    events:
      - {at: 700, type: bilan.sent, unit: VSAV1, age: 18}
      - {at: 750, type: regulation.decided, decision: transport}
      - {at: 800, type: victim.outcome, unit: VSAV1, outcome: refused_transport}
    alerts: []
  - name: a minor may not, and is transported after all
    after: on_scene
    events:
      - {at: 700, type: bilan.sent, unit: VSAV1, age: 17.9}
      - {at: 750, type: regulation.decided, decision: transport}
      - {at: 800, type: victim.outcome, unit: VSAV1, outcome: refused_transport}
      - {at: 900, type: victim.outcome, unit: VSAV1, outcome: transported}
    alerts: [{rule: refusal_invalid, at: 800, subject: 1, cleared: met_late}]
  - name: a minor by the age of the call
    after: on_scene
    events:
      - {at: 650, type: call.updated, age: 12}
      - {at: 700, type: bilan.sent, unit: VSAV1}
      - {at: 750, type: bilan.acknowledged}
      - {at: 800, type: victim.outcome, unit: VSAV1, outcome: refused_transport}
    alerts: [{rule: refusal_invalid, at: 800, subject: 1}]
  - name: the bilan's age wins
    after: on_scene
    events:
      - {at: 650, type: call.updated, age: 12}
      - {at: 700, type: bilan.sent, unit: VSAV1, age: 21}
      - {at: 750, type: bilan.acknowledged}
      - {at: 800, type: victim.outcome, unit: VSAV1, outcome: refused_transport}
    alerts: []
  - name: protected, or disoriented
    after: on_scene
    events:
      - {at: 700, type: bilan.sent, unit: VSAV1}
      - {at: 700, type: bilan.sent, unit: VSAV1, victim: 2, findings: {oriented: no}}
      - {at: 750, type: bilan.acknowledged}
      - {at: 750, type: bilan.acknowledged, victim: 2}
      - {at: 800, type: victim.outcome, unit: VSAV1, legally_protected: yes, outcome: refused_transport}
      - {at: 800, type: victim.outcome, unit: VSAV1, victim: 2, outcome: refused_transport}
    alerts:
      - {rule: refusal_invalid, at: 800, subject: 1}
      - {rule: refusal_invalid, at: 800, subject: 2}
  - name: statuses out of sequence
    after: on_scene
    events:
      - {at: 700, type: bilan.sent, unit: VSAV1}
      - {at: 710, type: regulation.decided, decision: transport}
      - {at: 720, type: unit.status, unit: FPT1, status: "02"}
      - {at: 730, type: unit.status, unit: FPT1, status: "01"}
      - {at: 740, type: unit.status, unit: V2, status: "05"}
      - {at: 750, type: unit.status, unit: VSAV1, status: "06"}
    alerts:
      - {rule: status_out_of_sequence, at: 720, subject: FPT1}
      - {rule: status_out_of_sequence, at: 740, subject: V2}
      - {rule: status_out_of_sequence, at: 750, subject: VSAV1}
  - name: statuses at one instant are in sequence
    after: on_scene
    events:
      - {at: 700, type: bilan.sent, unit: VSAV1}
      - {at: 710, type: regulation.decided, decision: transport}
      - {at: 800, type: unit.status, unit: VSAV1, status: "06"}
      - {at: 800, type: unit.status, unit: VSAV1, status: "05"}
    alerts: []
  - name: no outcome is owed here
    after: on_scene
    events:
      - {at: 700, type: bilan.sent, unit: VSAV1}
      - {at: 710, type: bilan.acknowledged}
      - {at: 800, type: unit.status, unit: VSAV1, status: "07"}
    alerts: []

sdis43:
  - name: outcome at the deadline
    after: on_scene
    events:
      - {at: 700, type: bilan.sent, unit: VSAV1}
      - {at: 710, type: bilan.acknowledged}
      - {at: 800, type: unit.status, unit: VSAV1, status: "07"}
      - {at: 1100, type: victim.outcome, unit: VSAV1, outcome: handed_to_police}
    alerts: []
  - name: no outcome, and none owed by a pump or by a unit that never arrived
    after: on_scene
    events:
      - {at: 700, type: bilan.sent, unit: VSAV1}
      - {at: 710, type: bilan.acknowledged}
      - {at: 720, type: unit.status, unit: FPT1, status: "01"}
      - {at: 730, type: unit.status, unit: FPT1, status: "02"}
      - {at: 740, type: unit.status, unit: FPT1, status: "07"}
      - {at: 750, type: unit.status, unit: V2, status: "01"}
      - {at: 760, type: unit.status, unit: V2, status: "07"}
      - {at: 800, type: unit.status, unit: VSAV1, status: "08"}
      - {at: 900, type: unit.status, unit: VSAV1, status: "07"}
    alerts: [{rule: outcome_missing, at: 1100, subject: VSAV1}]

sdis91:
  - name: valid blue is transported with no decision
    after: on_scene
    events:
      - {at: 700, type: bilan.sent, unit: VSAV1, colour: blue, age: 30}
      - {at: 800, type: unit.status, unit: VSAV1, status: "05"}
    alerts: []
  - name: invalid blue is not
    after: on_scene
    events:
      - {at: 700, type: bilan.sent, unit: VSAV1, colour: blue, age: 80}
      - {at: 710, type: bilan.acknowledged}
      - {at: 800, type: unit.status, unit: VSAV1, status: "05"}
    alerts:
      - {rule: simplified_bilan_ineligible, at: 700, subject: 1}
      - {rule: transport_unregulated, at: 800, subject: VSAV1}
  - name: white needs only an acknowledgement
    after: on_scene
    events:
      - {at: 700, type: bilan.sent, unit: VSAV1, colour: white}
      - {at: 710, type: bilan.acknowledged, source: cta, by: health_officer}
      - {at: 800, type: unit.status, unit: VSAV1, status: "05"}
    alerts: []
  - name: but it needs one
    after: on_scene
    events:
      - {at: 700, type: bilan.sent, unit: VSAV1, colour: white}
      - {at: 800, type: unit.status, unit: VSAV1, status: "05"}
      - {at: 900, type: bilan.acknowledged}
    alerts: [{rule: transport_unregulated, at: 800, subject: VSAV1, cleared: met_late}]
  - name: the health officer cannot send a red bilan to hospital
    after: on_scene
    events:
      - {at: 700, type: bilan.sent, unit: VSAV1, colour: red, reinforcement_requested: yes}
      - {at: 710, type: regulation.decided, decision: transport, source: cta, by: health_officer}
      - {at: 800, type: unit.status, unit: VSAV1, status: "05"}
    alerts:
      - {rule: transport_unregulated, at: 800, subject: VSAV1}
      - {rule: regulation_late, at: 1600, subject: 1}
  - name: nor leave anybody on scene; the on-call doctor can
    after: on_scene
    events:
      - {at: 700, type: bilan.sent, unit: VSAV1}
      - {at: 700, type: bilan.sent, unit: VSAV1, victim: 2}
      - {at: 710, type: regulation.decided, decision: leave_on_scene, source: cta, by: health_officer}
      - {at: 710, type: regulation.decided, decision: leave_on_scene, victim: 2, source: cta, by: on_call_doctor}
      - {at: 800, type: victim.outcome, unit: VSAV1, outcome: left_on_scene}
      - {at: 800, type: victim.outcome, unit: VSAV1, victim: 2, outcome: left_on_scene}
    alerts: [{rule: left_on_scene_unregulated, at: 800, subject: 1}]
