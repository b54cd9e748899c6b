examples:
  - name: two crews ask to speak, and one sends its bilan
    rules: [urgent_message_unheard]
    events:
      - {at: 0, type: unit.status, unit: VSAV1, status: "04"}
      - {at: 0, type: unit.status, unit: VSAV2, status: "04"}
      - {at: 5 min, type: bilan.sent, unit: VSAV2}
    alerts: [{rule: urgent_message_unheard, at: 5 min, subject: VSAV1, owner: cta}]
