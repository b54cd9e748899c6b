protocols:
  "015":
    label: Épilepsie
    ref: Manuel, protocole 015
    keywords:
      [convulsions, spasmes, épilepsie, secousse, mousse dans la bouche, frappe avec les membres,
       crampe, mouvements involontaires, mouvements anormaux, tremblements]
    see_also: ["016", "034", "035"]
    premises: [convulsions]
    tables:
      main:
        criteria:
          first_seizure_in_adult:
            level: 1
            when: {all: [first_seizure, {age: {at_least: 14}}]}
            basis: interpretation
            note: L'adulte commence ici à 14 ans, là où s'arrête l'enfant de ce tableau.
          cyanosis: 1
          coma_after_seizure: 1
          seizure_over_2_minutes: 2
          repeated_seizures: 2
          emergency_treatment_fails: 2
          seizure_in_context:
            level: 2
            when: {any: [diabetes, pregnancy, intoxicated, recent_trauma]}
          under_5: {level: 2, when: {age: {under: 5}}}
          repeated_in_known_epilepsy:
            level: 3
            when: {all: [known_epilepsy, repeated_seizures]}
            basis: interpretation
            note: Les crises répétées figurent sans réserve au niveau 2, qui l'emporte.
          child: 4
          first_seizure:
            level: 4
            basis: interpretation
            note: Le niveau le moins grave que le tableau puisse donner, tant que l'âge est inconnu.
          seizure_over_in_public: {level: 5, when: {all: [known_epilepsy, seizure_over, in_public]}}
          seizure_over_at_home:
            level: 6
            when:
              all:
                - known_epilepsy
                - seizure_over
                - speaks
                - {any: [{place: home}, in_care_home]}

findings:
  first_seizure: {question: "Est-ce sa première crise, sans épilepsie connue ?", ref: "Manuel, 015"}
  coma_after_seizure: {question: "Reste-t-elle dans le coma après la crise ?", ref: "Manuel, 015"}
  seizure_over_2_minutes:
    question: Les convulsions durent-elles, ou ont-elles duré, plus de 2 minutes ?
    ref: Manuel, 015
  repeated_seizures:
    question: A-t-elle fait plusieurs crises en peu de temps ?
    ref: Manuel, 015
  emergency_treatment_fails:
    question: Ses proches ont-ils donné le traitement d'urgence, sans effet ?
    ref: Manuel, 015
  intoxicated: {question: "Peut-elle être intoxiquée, y compris par le CO ?", ref: "Manuel, 015"}
  recent_trauma: {question: "Vient-elle de subir un traumatisme ?", ref: "Manuel, 015"}
  known_epilepsy: {question: "Est-elle épileptique ?", ref: "Manuel, 015"}
  seizure_over: {question: "La crise est-elle terminée ?", ref: "Manuel, 015"}
  in_care_home: {question: "Est-elle dans une maison de repos et de soins ?", ref: "Manuel, 015"}

instructions:
  time_the_seizure:
    text: >-
      Si l'appelant coopère mal, rappelez-le : le temps écoulé renseigne sur la durée de la crise.
    when: {code: "015"}
    ref: Manuel, protocole 015, 3
  after_a_seizure:
    text: >-
      Chez un épileptique connu, l'inconscience et la respiration bruyante qui suivent la crise ne
      demandent pas à elles seules un SMUR.
    when: {all: [{code: "015"}, known_epilepsy]}
    ref: Manuel, protocole 015, théorie

examples:
  - {name: 015.first_seizure_in_adult, level: 1, resources: [ambulance, smur],
     call: {code: "015", age: 14, findings: {first_seizure: true}}}
  - {name: 015.cyanosis, level: 1, resources: [ambulance, smur],
     call: {code: "015", findings: {perioral_cyanosis: true}}}
  - {name: 015.coma_after_seizure, level: 1, resources: [ambulance, smur],
     call: {code: "015", findings: {coma_after_seizure: true}}}
  - {name: 015.seizure_over_2_minutes, level: 2, resources: [ambulance, smur],
     call: {code: "015", findings: {seizure_over_2_minutes: true}}}
  - {name: 015.repeated_seizures, level: 2, resources: [ambulance, smur],
     call: {code: "015", findings: {repeated_seizures: true}}}
  - {name: 015.emergency_treatment_fails, level: 2, resources: [ambulance, smur],
     call: {code: "015", findings: {emergency_treatment_fails: true}}}
  - {name: 015.seizure_in_context, level: 2, resources: [ambulance, smur],
     call: {code: "015", findings: {pregnant: true}}}
  - {name: 015.seizure_in_context (diabetes), level: 2, resources: [ambulance, smur],
     call: {code: "015", findings: {diabetes: true}}}
  - {name: 015.seizure_in_context (intoxicated), level: 2, resources: [ambulance, smur],
     call: {code: "015", findings: {intoxicated: true}}}
  - {name: 015.seizure_in_context (recent_trauma), level: 2, resources: [ambulance, smur],
     call: {code: "015", findings: {recent_trauma: true}}}
  - {name: 015.under_5, level: 2, resources: [ambulance, smur],
     call: {code: "015", age: 4}}
  - {name: 015.repeated_in_known_epilepsy (dépassé), level: 2, resources: [ambulance, smur],
     call: {code: "015", findings: {known_epilepsy: true, repeated_seizures: true}}}
  - {name: 015.child, level: 4, resources: [pit],
     call: {code: "015", age: 13}}
  - {name: 015.first_seizure, level: 4, resources: [pit],
     call: {code: "015", findings: {first_seizure: true}}}
  - {name: 015.seizure_over_in_public, level: 5, resources: [ambulance],
     call: {code: "015", place: public_road, findings: {known_epilepsy: true, seizure_over: true}}}
  - name: 015.seizure_over_at_home
    call:
      code: "015"
      place: home
      age: 30
      findings: {speaks: true, no_other_sign: true, known_epilepsy: true, seizure_over: true}
      measures: {pain: 0}
    verdict: refer
    level: 6
    resources: [general_practitioner]
  - name: "015 : crise finie en maison de repos"
    call:
      code: "015"
      age: 80
      place: other
      findings:
        speaks: true
        no_other_sign: true
        known_epilepsy: true
        seizure_over: true
        in_care_home: true
      measures: {pain: 0}
    verdict: refer
    resources: [general_practitioner]
  - name: "015.seizure_in_context (terme connu)"
    call: {code: "015", findings: {pregnant_past_first_trimester: true}}
    level: 2
    resources: [ambulance, smur]
