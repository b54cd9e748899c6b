protocols:
  "004":
    label: AVC - AIT
    ref: Manuel, protocole 004
    keywords:
      [attaque, ne sait plus parler, bouche sur le côté, maux de tête, thrombose, paralysie,
       hémiplégie, céphalées, agitation, confusion, nausée, accident vasculaire cérébral,
       accident ischémique transitoire, vomissement, convulsion]
    see_also: ["009", "024"]
    tables:
      main:
        criteria:
          unconscious: 1
          haemodynamic_instability: 1
          convulsions: 1
          trouble_swallowing: 2
          lowered_vigilance: 2
          severe_hypertension: 2
          breathing_trouble: 2
          abnormal_glycaemia: {level: 2, when: {any: [hypoglycaemia, hyperglycaemia]}}
          stroke_sign_up_to_65:
            level: 3
            when: {all: [stroke_sign, {age: {at_most: 65}}]}
            basis: interpretation
            note: Le texte ne classe pas l'âge de 65 ans ; il va au niveau 3.
          stroke_sign:
            level: 4
            basis: interpretation
            note: Vaut aussi tant que l'âge est inconnu.
          symptoms_over_12_hours:
            level: 5
            basis: interpretation
            note: Un signe d'AVC encore présent l'emporte, quelle que soit sa durée.
          repeat_stroke: 5

conditions:
  stroke_sign:
    any:
      - paralysis
      - facial_droop
      - sudden_violent_headache
      - speech_or_sight_trouble
      - confused

findings:
  facial_droop: {question: "Sa bouche est-elle de travers ?", ref: "Manuel, 004"}
  sudden_violent_headache:
    question: A-t-elle un mal de tête soudain et violent ?
    ref: Manuel, 004
  speech_or_sight_trouble:
    question: Parle-t-elle ou voit-elle moins bien que d'habitude ?
    ref: Manuel, 004
  symptoms_over_12_hours:
    question: Les troubles ont-ils commencé il y a plus de 12 heures ?
    ref: Manuel, 004
  repeat_stroke: {question: "S'agit-il d'une récidive d'AVC ?", ref: "Manuel, 004"}

instructions:
  aphasia:
    text: "Un AVC peut empêcher de parler : ne jugez pas la conscience sur la seule parole."
    when: {code: "004"}
    ref: Manuel, protocole 004, théorie

examples:
  - name: 004.unconscious
    call:
      code: "004"
      findings: {speaks: false, breathes: true, obeys_commands: false, reacts_to_pain: false}
    level: 1
    resources: [ambulance, smur]
  - {name: 004.haemodynamic_instability, level: 1, resources: [ambulance, smur],
     call: {code: "004", findings: {haemodynamic_instability: true}}}
  - {name: 004.convulsions, level: 1, resources: [ambulance, smur],
     call: {code: "004", findings: {convulsions: true}}}
  - {name: 004.trouble_swallowing, level: 2, resources: [ambulance, smur],
     call: {code: "004", findings: {trouble_swallowing: true}}}
  - {name: 004.lowered_vigilance, level: 2, resources: [ambulance, smur],
     call: {code: "004", findings: {drowsy: true}}}
  - {name: 004.severe_hypertension, level: 2, resources: [ambulance, smur],
     call: {code: "004", findings: {severe_hypertension: true}}}
  - {name: 004.breathing_trouble, level: 2, resources: [ambulance, smur],
     call: {code: "004", findings: {short_of_breath: true}}}
  - {name: 004.abnormal_glycaemia, level: 2, resources: [ambulance, smur],
     call: {code: "004", findings: {hyperglycaemia: true}}}
  - {name: 004.abnormal_glycaemia (hypoglycaemia), level: 2, resources: [ambulance, smur],
     call: {code: "004", findings: {hypoglycaemia: true}}}
  - {name: 004.stroke_sign_up_to_65, level: 3, resources: [pit],
     call: {code: "004", age: 65, findings: {facial_droop: true}}}
  - {name: 004.stroke_sign, level: 4, resources: [pit],
     call: {code: "004", age: 66, findings: {paralysis: true}}}
  - {name: 004.symptoms_over_12_hours, level: 5, resources: [ambulance],
     call: {code: "004", findings: {symptoms_over_12_hours: true}}}
  - {name: 004.repeat_stroke, level: 5, resources: [ambulance],
     call: {code: "004", findings: {repeat_stroke: true}}}
  - {name: "004 : céphalée brutale", level: 3, resources: [pit],
     call: {code: "004", age: 50, findings: {sudden_violent_headache: true}}}
  - {name: "004 : trouble de la parole", level: 4, resources: [pit],
     call: {code: "004", age: 80, findings: {speech_or_sight_trouble: true}}}
  - name: "004.lowered_vigilance (Glasgow)"
    call: {code: "004", measures: {glasgow: 12}}
    level: 2
    resources: [ambulance, smur]
