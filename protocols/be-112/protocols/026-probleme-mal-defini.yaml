protocols:
  "026":
    label: Problème mal défini
    ref: Manuel, protocole 026
    keywords:
      [malaise, se sent mal, vertige, tête qui tourne, nausée, vomissement, pas bien, indisposé]
    tables:
      main:
        criteria:
          unconscious: 1
          respiratory_distress: 1
          haemodynamic_instability: 1
          history_and_vital_sign:
            level: 2
            when: {all: [notable_history, vital_sign_affected]}
            basis: interpretation
            note: >-
              « Paramètre vital atteint » est lu comme tout signe du bilan des fonctions vitales.
          notable_history: 3
          feels_unwell: 5
          recurrent_malaise_over: 6

conditions:
  notable_history: {any: [cardiac_history, diabetes, other_serious_history]}
  vital_sign_affected:
    any:
      - semi_conscious
      - breathing_trouble
      - heavy_bleeding
      - weak_pulse
      - abnormal_pulse
      - dizzy_upright
      - pallor
      - sweating
      - agitated

findings:
  recurrent_malaise_over:
    question: Le malaise est-il terminé, et en a-t-elle déjà eu plusieurs ?
    ref: Manuel, 026

instructions:
  keep_to_vital_functions:
    text: >-
      Si l'appelant ne sait rien dire de plus, tenez-vous-en à la conscience, à la respiration et à
      la circulation.
    when: {code: "026"}
    ref: Manuel, protocole 026, 3

examples:
  - name: 026.unconscious
    call:
      code: "026"
      findings: {speaks: false, breathes: true, obeys_commands: false, reacts_to_pain: false}
    level: 1
    resources: [ambulance, smur]
  - {name: 026.respiratory_distress, level: 1, resources: [ambulance, smur],
     call: {code: "026", findings: {chest_indrawing: true}}}
  - {name: 026.haemodynamic_instability, level: 1, resources: [ambulance, smur],
     call: {code: "026", findings: {haemodynamic_instability: true}}}
  - {name: 026.history_and_vital_sign, level: 2, resources: [ambulance, smur],
     call: {code: "026", findings: {cardiac_history: true, pallor: true}}}
  - {name: 026.notable_history, level: 3, resources: [pit],
     call: {code: "026", findings: {diabetes: true}}}
  - {name: 026.feels_unwell, level: 5, resources: [ambulance],
     call: {code: "026", findings: {feels_unwell: true}}}
  - name: 026.recurrent_malaise_over
    call:
      code: "026"
      findings: {speaks: true, no_other_sign: true, recurrent_malaise_over: true}
      measures: {pain: 0}
    verdict: refer
    level: 6
    resources: [general_practitioner]
  - {name: "026 : autre antécédent lourd", level: 3, resources: [pit],
     call: {code: "026", findings: {other_serious_history: true}}}
