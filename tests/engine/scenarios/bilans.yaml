fr-national:
  - name: bilan at the deadline
    after: on_scene
    events:
      - {at: 1500, type: bilan.sent, unit: VSAV1}
      - {at: 1510, type: bilan.acknowledged}
    alerts: []
  - name: bilan late
    after: on_scene
    events:
      - {at: 1501, type: bilan.sent, unit: VSAV1}
      - {at: 1510, type: bilan.acknowledged}
    alerts: [{rule: bilan_late, at: 1500, subject: VSAV1, cleared: met_late}]
  - name: no victim stands for a bilan
    after: on_scene
    events:
      - {at: 700, type: victim.outcome, unit: VSAV1, outcome: no_victim}
    alerts: []
  - name: another outcome does not
    after: on_scene
    events:
      - {at: 700, type: victim.outcome, unit: VSAV1, outcome: deceased}
    alerts: [{rule: bilan_late, at: 1500, subject: VSAV1}]
  - name: a pump and the SMUR owe none, and another unit's bilan does not count
    after: on_scene
    events:
      - {at: 601, type: unit.status, unit: fpt2, status: "01"}
      - {at: 602, type: unit.status, unit: fpt2, status: "02"}
      - {at: 603, type: unit.status, unit: S1, status: "01", source: crra}
      - {at: 604, type: unit.status, unit: S1, status: "02", source: crra}
      - {at: 700, type: bilan.sent, unit: VSAV2}
      - {at: 710, type: bilan.acknowledged}
    alerts: [{rule: bilan_late, at: 1500, subject: VSAV1}]
  - name: a cancellation lifts the bilan
    after: on_scene
    events:
      - {at: 700, type: case.closed, reason: cancelled}
    alerts: []
  - name: acknowledged at the deadline
    after: on_scene
    events:
      - {at: 700, type: bilan.sent, unit: VSAV1}
      - {at: 1600, type: bilan.acknowledged}
    alerts: []
  - name: answered at the instant of the bilan
    after: on_scene
    events:
      - {at: 700, type: bilan.acknowledged}
      - {at: 700, type: bilan.sent, unit: VSAV1}
    alerts: []
  - name: an earlier acknowledgement answers nothing
    after: on_scene
    events:
      - {at: 699, type: bilan.acknowledged}
      - {at: 700, type: bilan.sent, unit: VSAV1}
    alerts: [{rule: regulation_late, at: 1600, subject: 1}]
  - name: a decision on the call answers nothing
    after: on_scene
    events:
      - {at: 700, type: bilan.sent, unit: VSAV1}
      - {at: 710, type: regulation.decided, decision: send_sis}
    alerts: [{rule: regulation_late, at: 1600, subject: 1}]
  - name: yellow and red need a decision, each victim their own
    after: on_scene
    events:
      - {at: 700, type: bilan.sent, unit: VSAV1, colour: yellow}
      - {at: 710, type: bilan.sent, unit: VSAV1, colour: red, victim: 2}
      - {at: 720, type: bilan.sent, unit: VSAV1, colour: red, victim: 3}
      - {at: 800, type: bilan.acknowledged}
      - {at: 800, type: bilan.acknowledged, victim: 2}
      - {at: 900, type: regulation.decided, decision: advice, victim: 3}
    alerts:
      - {rule: regulation_late, at: 1600, subject: 1}
      - {rule: regulation_late, at: 1610, subject: 2}
  - name: the oldest unanswered bilan sets the clock
    after: on_scene
    events:
      - {at: 700, type: bilan.sent, unit: VSAV1}
      - {at: 800, type: bilan.sent, unit: VSAV1}
      - {at: 1750, type: bilan.acknowledged}
    alerts: [{rule: regulation_late, at: 1600, subject: 1, cleared: met_late}]
  - name: once it is answered the next one does
    after: on_scene
    events:
      - {at: 700, type: bilan.sent, unit: VSAV1}
      - {at: 800, type: bilan.sent, unit: VSAV1, colour: red}
      - {at: 900, type: bilan.acknowledged}
    alerts: [{rule: regulation_late, at: 1700, subject: 1}]
  - name: a cancellation spares a victim who has a bilan
    after: on_scene
    events:
      - {at: 700, type: bilan.sent, unit: VSAV1}
      - {at: 800, type: case.closed, reason: cancelled}
    alerts: [{rule: regulation_late, at: 1600, subject: 1}]
  - name: the health officer does not count, and the on-call doctor does
    after: on_scene
    events:
      - {at: 700, type: bilan.sent, unit: VSAV1}
      - {at: 700, type: bilan.sent, unit: VSAV1, victim: 2}
      - {at: 800, type: bilan.acknowledged, source: cta, by: health_officer}
      - {at: 800, type: bilan.acknowledged, victim: 2, source: cta, by: on_call_doctor}
    alerts: [{rule: regulation_late, at: 1600, subject: 1}]
  - name: blue is an ordinary bilan here
    after: on_scene
    events:
      - {at: 700, type: bilan.sent, unit: VSAV1, colour: blue, age: 5}
    alerts: [{rule: regulation_late, at: 1600, subject: 1}]

sdis43:
  - name: green with intense pain
    after: on_scene
    events:
      - {at: 700, type: bilan.sent, unit: VSAV1, colour: green, findings: {intense_pain: yes}}
      - {at: 710, type: bilan.acknowledged}
    alerts: [{rule: simplified_bilan_ineligible, at: 700, subject: 1}]
  - name: green with a doubt, then a full bilan
    after: on_scene
    events:
      - {at: 700, type: bilan.sent, unit: VSAV1, colour: green, findings: {doubt: yes}}
      - {at: 800, type: bilan.sent, unit: VSAV1, colour: red, channel: phone}
      - {at: 810, type: regulation.decided, decision: advice}
    alerts: [{rule: simplified_bilan_ineligible, at: 700, subject: 1, cleared: met_late}]
  - name: green needs no age, but still an answer
    after: on_scene
    events:
      - {at: 700, type: bilan.sent, unit: VSAV1, colour: green, channel: radio}
    alerts: [{rule: regulation_late, at: 1600, subject: 1}]
  - name: red by radio, then by phone
    after: on_scene
    events:
      - {at: 700, type: bilan.sent, unit: VSAV1, colour: red, channel: radio}
      - {at: 800, type: bilan.sent, unit: VSAV1, colour: red, channel: phone}
      - {at: 810, type: regulation.decided, decision: advice}
    alerts: [{rule: bilan_wrong_channel, at: 700, subject: 1, cleared: met_late}]

sdis91:
  - name: a valid blue bilan, at 10 and at 75, needs no answer
    after: on_scene
    events:
      - {at: 700, type: bilan.sent, unit: VSAV1, colour: blue, age: 10}
      - {at: 700, type: bilan.sent, unit: VSAV1, colour: blue, age: 75, victim: 2}
    alerts: []
  - name: blue at 9, at 76 and with no age
    after: on_scene
    events:
      - {at: 700, type: bilan.sent, unit: VSAV1, colour: blue, age: 9}
      - {at: 700, type: bilan.sent, unit: VSAV1, colour: blue, age: 76, victim: 2}
      - {at: 700, type: bilan.sent, unit: VSAV1, colour: blue, victim: 3}
      - {at: 710, type: bilan.acknowledged}
      - {at: 710, type: bilan.acknowledged, victim: 2}
    alerts:
      - {rule: simplified_bilan_ineligible, at: 700, subject: 1}
      - {rule: simplified_bilan_ineligible, at: 700, subject: 2}
      - {rule: simplified_bilan_ineligible, at: 700, subject: 3}
      - {rule: regulation_late, at: 1600, subject: 3}
  - name: blue and disoriented, or intoxicated
    after: on_scene
    events:
      - {at: 700, type: bilan.sent, unit: VSAV1, colour: blue, age: 30, findings: {oriented: no}}
      - {at: 700, type: bilan.sent, unit: VSAV1, colour: blue, age: 30, victim: 2, findings: {intoxicated: yes}}
      - {at: 710, type: bilan.acknowledged}
      - {at: 710, type: bilan.acknowledged, victim: 2}
    alerts:
      - {rule: simplified_bilan_ineligible, at: 700, subject: 1}
      - {rule: simplified_bilan_ineligible, at: 700, subject: 2}
  - name: a lone victim takes the age of the call
    after: on_scene
    events:
      - {at: 650, type: call.updated, age: 30}
      - {at: 700, type: bilan.sent, unit: VSAV1, colour: blue}
    alerts: []
  - name: one of several does not
    after: on_scene
    events:
      - {at: 650, type: call.updated, age: 30, victims: 2}
      - {at: 700, type: bilan.sent, unit: VSAV1, colour: blue}
      - {at: 710, type: bilan.acknowledged}
    alerts: [{rule: simplified_bilan_ineligible, at: 700, subject: 1}]
  - name: the health officer answers yellow and never red
    after: on_scene
    events:
      - {at: 700, type: bilan.sent, unit: VSAV1, colour: yellow}
      - {at: 700, type: bilan.sent, unit: VSAV1, colour: red, victim: 2, reinforcement_requested: yes}
      - {at: 800, type: regulation.decided, decision: transport, source: cta, by: health_officer}
      - {at: 800, type: regulation.decided, decision: transport, victim: 2, source: cta, by: health_officer}
    alerts: [{rule: regulation_late, at: 1600, subject: 2}]
  - name: a deadline at 06:59:59
    start: 2026-07-01T04:29:59Z
    after: on_scene
    events:
      - {at: 900, type: bilan.sent, unit: VSAV1}
    alerts: [{rule: regulation_late, at: 1800, subject: 1, escalate_to: deputy_room_chief}]
  - name: a deadline at 07:00 in summer
    start: 2026-07-01T04:30:00Z
    after: on_scene
    events:
      - {at: 900, type: bilan.sent, unit: VSAV1}
    alerts: [{rule: regulation_late, at: 1800, subject: 1, escalate_to: health_officer}]
  - name: a deadline at 18:59:59 in winter
    start: 2026-01-05T17:29:59Z
    after: on_scene
    events:
      - {at: 900, type: bilan.sent, unit: VSAV1}
    alerts: [{rule: regulation_late, at: 1800, subject: 1, escalate_to: health_officer}]
  - name: a deadline at 19:00
    start: 2026-01-05T17:30:00Z
    after: on_scene
    events:
      - {at: 900, type: bilan.sent, unit: VSAV1}
    alerts: [{rule: regulation_late, at: 1800, subject: 1, escalate_to: deputy_room_chief}]
  - name: red with no reinforcement, sent later
    after: on_scene
    events:
      - {at: 700, type: bilan.sent, unit: VSAV1, colour: red}
      - {at: 800, type: regulation.decided, decision: send_smur}
    alerts: [{rule: reinforcement_missing, at: 700, subject: 1, cleared: met_late}]
  - name: reinforcement asked for in an earlier bilan
    after: on_scene
    events:
      - {at: 650, type: bilan.sent, unit: VSAV1, reinforcement_requested: yes}
      - {at: 700, type: bilan.sent, unit: VSAV1, colour: red}
      - {at: 800, type: regulation.decided, decision: transport}
    alerts: []
  - name: the SMUR is on its way
    after: on_scene
    events:
      - {at: 700, type: unit.status, unit: S1, status: "01", source: crra}
      - {at: 700, type: bilan.sent, unit: VSAV1, colour: red}
      - {at: 800, type: regulation.decided, decision: transport}
    alerts: []
  - name: a medical unit was sent
    after: on_scene
    events:
      - {at: 650, type: departure.triggered, units: [VLSM1]}
      - {at: 660, type: unit.status, unit: VLSM1, status: "01"}
      - {at: 700, type: bilan.sent, unit: VSAV1, colour: red}
      - {at: 800, type: regulation.decided, decision: transport}
    alerts: []
  - name: an eleventh victim has a bilan
    after: on_scene
    events:
      - {at: 701, type: bilan.sent, unit: VSAV1, colour: blue, age: 30, victim: v1}
      - {at: 702, type: bilan.sent, unit: VSAV1, colour: blue, age: 30, victim: v2}
      - {at: 703, type: bilan.sent, unit: VSAV1, colour: blue, age: 30, victim: v3}
      - {at: 704, type: bilan.sent, unit: VSAV1, colour: blue, age: 30, victim: v4}
      - {at: 705, type: bilan.sent, unit: VSAV1, colour: blue, age: 30, victim: v5}
      - {at: 706, type: bilan.sent, unit: VSAV1, colour: blue, age: 30, victim: v6}
      - {at: 707, type: bilan.sent, unit: VSAV1, colour: blue, age: 30, victim: v7}
      - {at: 708, type: bilan.sent, unit: VSAV1, colour: blue, age: 30, victim: v8}
      - {at: 709, type: bilan.sent, unit: VSAV1, colour: blue, age: 30, victim: v9}
      - {at: 710, type: bilan.sent, unit: VSAV1, colour: blue, age: 30, victim: v10}
      - {at: 711, type: bilan.sent, unit: VSAV1, colour: blue, age: 30, victim: v11}
      - {at: 712, type: bilan.sent, unit: VSAV1, colour: blue, age: 30, victim: v12}
    alerts: [{rule: mass_casualty, at: 711}]
