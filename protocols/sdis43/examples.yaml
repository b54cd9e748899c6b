# Model-labelled from the text. Each story starts from a call that owes nothing, and keeps only
# the events that matter. `gateway protocol check sdis43` runs them.

examples:
  - name: a green bilan by radio, then the transport message
    call: {source: crra, place: home, findings: {speaks: yes}}
    events:
      - {at: 2 min, type: unit.status, unit: VSAV1, status: 01}
      - {at: 10 min, type: unit.status, unit: VSAV1, status: 02}
      - {at: 15 min, type: bilan.sent, unit: VSAV1, colour: green, channel: radio}
      - {at: 16 min, type: regulation.decided, decision: transport}
      - {at: 18 min, type: victim.outcome, unit: VSAV1, outcome: transported, paramedicalised: yes}
      - {at: 18 min, type: unit.status, unit: VSAV1, status: 05}
      - {at: 35 min, type: unit.status, unit: VSAV1, status: 06}
      - {at: 45 min, type: unit.status, unit: VSAV1, status: 07}
    alerts: []
  - name: a green bilan still needs leave to transport, and the outcome is never given
    call: {source: crra, place: home, findings: {speaks: yes}}
    events:
      - {at: 2 min, type: unit.status, unit: VSAV1, status: 01}
      - {at: 10 min, type: unit.status, unit: VSAV1, status: 02}
      - {at: 15 min, type: bilan.sent, unit: VSAV1, colour: green, channel: phone}
      - {at: 16 min, type: bilan.acknowledged}
      - {at: 18 min, type: unit.status, unit: VSAV1, status: 05}
      - {at: 45 min, type: unit.status, unit: VSAV1, status: 07}
    alerts:
      - {rule: transport_unregulated, at: 18 min, subject: VSAV1}
      - {rule: outcome_missing, at: 50 min, subject: VSAV1}
  - name: intense pain, a worsening or a doubt rules out a green bilan
    call: {source: crra, place: home, findings: {speaks: yes}}
    events:
      - {at: 15 min, type: bilan.sent, unit: VSAV1, victim: 1, colour: green, findings: {intense_pain: yes}}
      - {at: 15 min, type: bilan.sent, unit: VSAV2, victim: 2, colour: green, findings: {worsening: yes}}
      - {at: 15 min, type: bilan.sent, unit: VSAV3, victim: 3, colour: green, findings: {doubt: yes}}
      - {at: 16 min, type: bilan.acknowledged, victim: 1}
      - {at: 16 min, type: bilan.acknowledged, victim: 2}
      - {at: 16 min, type: bilan.acknowledged, victim: 3}
    alerts:
      - {rule: simplified_bilan_ineligible, at: 15 min, subject: 1}
      - {rule: simplified_bilan_ineligible, at: 15 min, subject: 2}
      - {rule: simplified_bilan_ineligible, at: 15 min, subject: 3}
  - name: a red bilan by phone
    call: {source: crra, place: home, findings: {speaks: yes}}
    events:
      - {at: 15 min, type: bilan.sent, unit: VSAV1, colour: red, channel: phone}
      - {at: 17 min, type: regulation.decided, decision: send_smur}
    alerts: []
  - name: a red bilan by radio
    call: {source: crra, place: home, findings: {speaks: yes}}
    events:
      - {at: 15 min, type: bilan.sent, unit: VSAV1, colour: red, channel: radio}
      - {at: 17 min, type: regulation.decided, decision: send_smur}
    alerts: [{rule: bilan_wrong_channel, at: 15 min, subject: 1}]
  - name: the health officer has no part here
    call: {source: crra, place: home, findings: {speaks: yes}}
    events:
      - {at: 15 min, type: bilan.sent, unit: VSAV1, colour: green}
      - {at: 16 min, type: bilan.acknowledged, source: cta, by: health_officer}
    alerts: [{rule: regulation_late, at: 30 min}]
