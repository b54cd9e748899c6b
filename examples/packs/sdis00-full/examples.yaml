examples:
  - name: a fall, alone at home
    call: {place: home, complaints: [fall], findings: {speaks: yes, alone_at_home: yes}}
    verdict: reflex
    grounds: [on_ground_after_fall]
  - name: a bilan waits at night
    start: 2026-03-02T22:00:00+01:00
    call: {source: crra, place: home, findings: {speaks: yes}}
    events:
      - {at: 5 min, type: bilan.sent, unit: VSAV1}
    alerts: [{rule: regulation_late, at: 15 min, escalate_to: duty_officer}]
