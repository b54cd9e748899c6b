protocols:
  "020":
    label: Intoxication éthylique
    ref: Manuel, protocole 020
    keywords: [alcool, intoxication, bière, nausées, vomissements, ébriété, titube]
    tables:
      main:
        criteria:
          unconscious: 1
          haemodynamic_instability: 1
          convulsions: 2
          drowsy: 3
          child: 3
          vital_functions_preserved: {level: 5, when: speaks}

instructions:
  drunk_or_not:
    text: Une hypoglycémie ou un traumatisme crânien peut passer pour une ivresse.
    when: {code: "020"}
    ref: Manuel, protocole 020, 3

examples:
  - name: 020.unconscious
    call:
      code: "020"
      findings: {speaks: false, breathes: true, obeys_commands: false, reacts_to_pain: false}
    level: 1
    resources: [ambulance, smur]
  - {name: 020.haemodynamic_instability, level: 1, resources: [ambulance, smur],
     call: {code: "020", findings: {haemodynamic_instability: true}}}
  - {name: 020.convulsions, level: 2, resources: [ambulance, smur],
     call: {code: "020", findings: {convulsions: true}}}
  - {name: 020.drowsy, level: 3, resources: [pit],
     call: {code: "020", findings: {drowsy: true}}}
  - {name: 020.child, level: 3, resources: [pit],
     call: {code: "020", age: 13}}
  - {name: 020.vital_functions_preserved, level: 5, resources: [ambulance],
     call: {code: "020", findings: {speaks: true}}}
