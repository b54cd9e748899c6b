protocols:
  "010":
    label: Difficulté respiratoire
    ref: Manuel, protocole 010
    keywords:
      [haleine courte, dyspnée, asthme, emphysème, respiration bruyante, haleter, wheezing, cyanose,
       teint gris, bronchite, étouffement, avaler de travers, hyperventilation, crise d'angoisse,
       essoufflement, infection respiratoire, BPCO, œdème pulmonaire, OAP, OPH, congestion,
       corps étranger, oxygène, embolie pulmonaire, oppression]
    see_also: ["011", "026", "029"]
    tables:
      main:
        criteria:
          unconscious: 1
          haemodynamic_instability: 1
          generalised_cyanosis: 1
          slow_breathing: 1
          gasping: 1
          too_breathless_to_speak: 1
          breathless_speech: 2
          noisy_breathing: 2
          chest_pain_with_cyanosis: {level: 2, when: {all: [chest_pain, cyanosis]}}
          treatment_fails: {level: 2, when: {all: [respiratory_history, usual_treatment_fails]}}
          perioral_cyanosis: 3
          short_of_breath: 4
          child: 4
          anxious_fast_breathing: 5
          respiratory_history:
            level: 5
            basis: interpretation
            note: La phrase peut exclure ces antécédents ou en faire un critère ; ils en sont un.

findings:
  respiratory_history: {question: "Est-elle asthmatique ou atteinte de BPCO ?", ref: "Manuel, 010"}
  anxious_fast_breathing:
    question: Respire-t-elle vite sous l'effet de l'angoisse ?
    ref: Manuel, 010

instructions:
  inhaled_product:
    text: Pensez à un produit ménager ou industriel inhalé.
    when: {code: "010"}
    ref: Manuel, protocole 010, 3
  breathing_needs_smur:
    text: >-
      Le SMUR s'impose au moindre signe de gravité d'un asthme, ou si un médecin suspecte un œdème
      pulmonaire. Envisagez-le s'il suspecte une embolie.
    when: {code: "010"}
    ref: Manuel, protocole 010, théorie

advice:
  sit_and_rest:
    step: position
    text: Faites asseoir la personne, au calme, et préparez ses médicaments.
    when: {all: [{code: "010"}, awake]}
    ref: Manuel, protocole 010, 4

examples:
  - name: 010.unconscious
    call:
      code: "010"
      findings: {speaks: false, breathes: true, obeys_commands: false, reacts_to_pain: false}
    level: 1
    resources: [ambulance, smur]
  - {name: 010.haemodynamic_instability, level: 1, resources: [ambulance, smur],
     call: {code: "010", findings: {haemodynamic_instability: true}}}
  - {name: 010.generalised_cyanosis, level: 1, resources: [ambulance, smur],
     call: {code: "010", findings: {generalised_cyanosis: true}}}
  - {name: 010.slow_breathing, level: 1, resources: [ambulance, smur],
     call: {code: "010", findings: {slow_breathing: true}}}
  - {name: 010.gasping, level: 1, resources: [ambulance, smur],
     call: {code: "010", findings: {gasping: true}}}
  - {name: 010.too_breathless_to_speak, level: 1, resources: [ambulance, smur],
     call: {code: "010", findings: {too_breathless_to_speak: true}}}
  - {name: 010.breathless_speech, level: 2, resources: [ambulance, smur],
     call: {code: "010", findings: {breathless_speech: true}}}
  - {name: 010.noisy_breathing, level: 2, resources: [ambulance, smur],
     call: {code: "010", findings: {noisy_breathing: true}}}
  - {name: 010.chest_pain_with_cyanosis, level: 2, resources: [ambulance, smur],
     call: {code: "010", findings: {chest_pain: true, perioral_cyanosis: true}}}
  - {name: 010.treatment_fails, level: 2, resources: [ambulance, smur],
     call: {code: "010", findings: {respiratory_history: true, usual_treatment_fails: true}}}
  - {name: 010.perioral_cyanosis, level: 3, resources: [pit],
     call: {code: "010", findings: {perioral_cyanosis: true}}}
  - {name: 010.short_of_breath, level: 4, resources: [pit],
     call: {code: "010", findings: {short_of_breath: true}}}
  - {name: 010.child, level: 4, resources: [pit],
     call: {code: "010", age: 13}}
  - {name: 010.anxious_fast_breathing, level: 5, resources: [ambulance],
     call: {code: "010", findings: {anxious_fast_breathing: true}}}
  - {name: 010.respiratory_history, level: 5, resources: [ambulance],
     call: {code: "010", findings: {respiratory_history: true}}}
