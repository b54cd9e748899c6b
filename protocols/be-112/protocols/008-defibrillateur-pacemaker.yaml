protocols:
  "008":
    label: Patient avec défibrillateur - pacemaker
    ref: Manuel, protocole 008
    keywords:
      [défibrillateur intégré, cardioverteur, ICD, AICD, pacemaker, PM, choc interne, électrochoc,
       pile au cœur, mal de poitrine, palpitations, syncope, perte de connaissance]
    see_also: ["010", "011", "019", "026", "039"]
    tables:
      main:
        criteria:
          unconscious: 1
          haemodynamic_instability: 1
          bradycardia: {level: 1, when: {pulse: {under: 40}}}
          chest_pain: 2
          semi_conscious: 2
          shock_with_symptoms:
            level: 2
            when: {all: [implant_fired, {any: [feels_unwell, brief_unconsciousness, palpitations]}]}
            basis: interpretation
            note: Le texte dit deux chocs, et ne classe pas un choc unique avec symptômes.
          implant_fired_three_times:
            level: 2
            basis: interpretation
            note: Le texte ne classe pas trois chocs ou plus sans symptôme.
          implant_fired: 3

findings:
  implant_fired: {question: "L'appareil a-t-il donné un choc ?", ref: "Manuel, 008"}
  implant_fired_three_times: {question: "A-t-il donné trois chocs ou plus ?", ref: "Manuel, 008"}

advice:
  implant_rest:
    step: position
    text: Installez la personne confortablement là où elle est, au repos complet.
    when: {code: "008"}
    except_when: needs_moving
    ref: Manuel, protocole 008, 4

examples:
  - name: 008.unconscious
    call:
      code: "008"
      findings: {speaks: false, breathes: true, obeys_commands: false, reacts_to_pain: false}
    level: 1
    resources: [ambulance, smur]
  - {name: 008.haemodynamic_instability, level: 1, resources: [ambulance, smur],
     call: {code: "008", findings: {haemodynamic_instability: true}}}
  - {name: 008.bradycardia, level: 1, resources: [ambulance, smur],
     call: {code: "008", measures: {pulse: 39}}}
  - {name: 008.chest_pain, level: 2, resources: [ambulance, smur],
     call: {code: "008", findings: {chest_pain: true}}}
  - {name: 008.semi_conscious, level: 2, resources: [ambulance, smur],
     call: {code: "008", findings: {drowsy: true}}}
  - {name: 008.shock_with_symptoms, level: 2, resources: [ambulance, smur],
     call: {code: "008", findings: {implant_fired: true, palpitations: true}}}
  - {name: 008.implant_fired_three_times, level: 2, resources: [ambulance, smur],
     call: {code: "008", findings: {implant_fired_three_times: true}}}
  - {name: 008.implant_fired, level: 3, resources: [pit],
     call: {code: "008", findings: {implant_fired: true}}}
