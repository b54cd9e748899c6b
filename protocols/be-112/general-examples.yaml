examples:
  - {name: cardiac_arrest, level: 1, resources: [ambulance, smur],
     call: {findings: {speaks: false, breathes: false}}}
  - {name: respiratory_arrest, level: 1, resources: [ambulance, smur],
     call: {findings: {gasping: true}}}
  - name: altered_consciousness
    call:
      findings: {speaks: false, breathes: true, obeys_commands: false, reacts_to_pain: false}
    level: 1
    resources: [ambulance, smur]
  - {name: altered_consciousness par le Glasgow, level: 1, resources: [ambulance, smur],
     call: {measures: {glasgow: 8}}}
  - {name: respiratory_distress, level: 1, resources: [ambulance, smur],
     call: {findings: {too_breathless_to_speak: true}}}
  - {name: noisy_breathing, level: 2, resources: [ambulance, smur],
     call: {findings: {noisy_breathing: true}}}
  - {name: choking, level: 2, resources: [ambulance, smur],
     call: {findings: {choking: true}}}
  - {name: breathless_child, level: 2, resources: [ambulance, smur],
     call: {age: 13, findings: {short_of_breath: true}}}
  - {name: haemodynamic_instability, level: 2, resources: [ambulance, smur],
     call: {findings: {haemodynamic_instability: true}}}
  - {name: semi_conscious, level: 3, resources: [pit],
     call: {findings: {drowsy: true}}}
  - {name: breathless_speech, level: 3, resources: [pit],
     call: {findings: {breathless_speech: true}}}
  - {name: perioral_cyanosis, level: 3, resources: [pit],
     call: {findings: {perioral_cyanosis: true}}}
  - {name: heavy_bleeding, level: 3, resources: [pit],
     call: {findings: {bleeding_described_severe: true}}}
  - {name: weak_pulse, level: 3, resources: [pit],
     call: {findings: {weak_pulse: true}}}
  - {name: abnormal_pulse, level: 3, resources: [pit],
     call: {age: 40, measures: {pulse: 121}}}
  - {name: dizzy_upright, level: 3, resources: [pit],
     call: {findings: {dizzy_upright: true}}}
  - {name: short_of_breath, level: 4, resources: [pit],
     call: {findings: {short_of_breath: true}}}
  - {name: pallor, level: 4, resources: [pit],
     call: {findings: {pallor: true}}}
  - {name: sweating, level: 4, resources: [pit],
     call: {findings: {sweating: true}}}
  - {name: agitated, level: 4, resources: [pit],
     call: {findings: {agitated: true}}}
  - {name: severe_pain, level: 4, resources: [pit],
     call: {measures: {pain: 2}}}
  - {name: bearable_pain, level: 5, resources: [ambulance],
     call: {measures: {pain: 1}}}
  - {name: operator_doubt, level: 5, resources: [ambulance],
     call: {findings: {operator_doubt: true}}}
  - {name: caller_uncooperative, level: 5, resources: [ambulance],
     call: {findings: {caller_uncooperative: true}}}
  - {name: caller_not_with_victim, level: 5, resources: [ambulance],
     call: {findings: {caller_not_with_victim: true}}}
  - {name: Une menace fait venir la police, level: 4, resources: [pit, police],
     call: {findings: {agitated: true, aggressive_patient: true}}}
  - {name: Sans protocole choisi rien n'est conclu, verdict: undetermined, resources: [],
     call: {findings: {speaks: true, no_other_sign: true}, measures: {pain: 0}}}
  - {name: Une arme fait venir la police, verdict: undetermined, resources: [police],
     call: {findings: {weapon_present: true}}}
  - {name: Une bagarre fait venir la police, verdict: undetermined, resources: [police],
     call: {findings: {danger_to_others: true}}}
  - name: "cardiac_arrest sans signe de vie, sous tout protocole"
    call: {code: "028", findings: {no_sign_of_life: true}}
    level: 1
    resources: [ambulance, smur]
  - name: "cardiac_arrest pendant une réanimation"
    call: {code: "003", findings: {resuscitation_under_way: true}}
    level: 1
    resources: [ambulance, smur]
  - name: "altered_consciousness sans parole ni réaction"
    call: {findings: {speaks: false, reacts_to_pain: false}}
    level: 1
    resources: [ambulance, smur]
  - name: "semi_conscious sans réaction"
    call: {findings: {reacts_to_pain: false}}
    level: 3
    resources: [pit]
