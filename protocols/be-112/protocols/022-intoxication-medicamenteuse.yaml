protocols:
  "022":
    label: Intoxication médicamenteuse
    ref: Manuel, protocole 022
    keywords:
      [ingestion, tentative de suicide, prise de médicaments, overdose, empoisonnement, vomissement,
       nausée]
    tables:
      main:
        criteria:
          unconscious: 1
          haemodynamic_instability: 1
          convulsions: 1
          cyanosis: 1
          took_heart_medicine: 2
          drowsy: 3
          pallor: 3
          took_alcohol_too: 3
          took_diabetes_medicine: 3
          vital_functions_preserved: {level: 5, when: speaks}

findings:
  took_heart_medicine:
    question: A-t-elle pris des médicaments pour le cœur ou la tension ?
    ref: Manuel, 022
  took_alcohol_too: {question: "A-t-elle aussi bu de l'alcool ?", ref: "Manuel, 022"}
  took_diabetes_medicine:
    question: A-t-elle pris des médicaments contre le diabète ?
    ref: Manuel, 022

advice:
  try_to_wake:
    step: care
    text: Si elle s'endort, insistez fermement pour la réveiller.
    when: {code: "022"}
    except_when: needs_moving
    ref: Manuel, protocole 022, 4

examples:
  - name: 022.unconscious
    call:
      code: "022"
      findings: {speaks: false, breathes: true, obeys_commands: false, reacts_to_pain: false}
    level: 1
    resources: [ambulance, smur]
  - {name: 022.haemodynamic_instability, level: 1, resources: [ambulance, smur],
     call: {code: "022", findings: {haemodynamic_instability: true}}}
  - {name: 022.convulsions, level: 1, resources: [ambulance, smur],
     call: {code: "022", findings: {convulsions: true}}}
  - {name: 022.cyanosis, level: 1, resources: [ambulance, smur],
     call: {code: "022", findings: {perioral_cyanosis: true}}}
  - {name: 022.took_heart_medicine, level: 2, resources: [ambulance, smur],
     call: {code: "022", findings: {took_heart_medicine: true}}}
  - {name: 022.drowsy, level: 3, resources: [pit],
     call: {code: "022", findings: {drowsy: true}}}
  - {name: 022.pallor, level: 3, resources: [pit],
     call: {code: "022", findings: {pallor: true}}}
  - {name: 022.took_alcohol_too, level: 3, resources: [pit],
     call: {code: "022", findings: {took_alcohol_too: true}}}
  - {name: 022.took_diabetes_medicine, level: 3, resources: [pit],
     call: {code: "022", findings: {took_diabetes_medicine: true}}}
  - {name: 022.vital_functions_preserved, level: 5, resources: [ambulance],
     call: {code: "022", findings: {speaks: true}}}
