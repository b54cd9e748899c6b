protocols:
  "009":
    label: Diabète
    ref: Manuel, protocole 009
    keywords:
      [diabète, hypoglycémie, hyperglycémie, sueur, odeur d'acétone, choc, insuline, glycémie,
       sucre, glucose, malaise, pâleur, agité, confusion, inconscient, agressif, ivre]
    see_also: ["004", "015", "019", "026"]
    premises: [diabetes]
    tables:
      main:
        criteria:
          convulsions: 1
          first_coma: 1
          coma_in_pregnancy:
            level: 2
            when:
              all:
                - pregnancy
                - {any: [convulsions, unconscious, hypoglycaemic_coma, repeat_coma]}
          hypoglycaemic_coma:
            level: 3
            basis: interpretation
            note: >-
              Si l'appel dit la personne inconsciente, le bilan des fonctions vitales donne le
              niveau 1.
          repeat_coma:
            level: 3
            basis: interpretation
            note: >-
              Si l'appel dit la personne inconsciente, le bilan des fonctions vitales donne le
              niveau 1.
          agitated: 4
          confused: 4
          pallor: 4
          sweating: 4
          hyperglycaemia: 4
          calm_with_symptoms:
            level: 5
            when: {all: [speaks, {any: [feels_unwell, hypoglycaemia]}]}
            basis: interpretation
            note: >-
              « Conscient et abordable » est lu comme un patient encore gêné, pour le distinguer du
              niveau 6.
          unbalanced_diabetes: 5
          hypoglycaemia_corrected: 6

findings:
  first_coma: {question: "Est-elle dans le coma pour la première fois ?", ref: "Manuel, 009"}
  hypoglycaemic_coma:
    question: Fait-elle un coma, avec une glycémie mesurée sous 70 mg/dl ?
    ref: Manuel, 009
  repeat_coma: {question: "Est-ce un nouveau coma chez un diabétique connu ?", ref: "Manuel, 009"}
  unbalanced_diabetes: {question: "Son diabète est-il déséquilibré ?", ref: "Manuel, 009"}
  hypoglycaemia_corrected:
    question: L'hypoglycémie est-elle corrigée, et tout est-il rentré dans l'ordre ?
    ref: Manuel, 009

instructions:
  diabetes_questions:
    text: >-
      Parlez au patient lui-même si possible, et demandez s'il prend de l'insuline. Fiez-vous aux
      signes plutôt qu'à une glycémie seule.
    when: {code: "009"}
    ref: Manuel, protocole 009, 3

advice:
  test_glycaemia:
    step: care
    text: Si vous savez le faire, mesurez sa glycémie.
    when: {code: "009"}
    except_when: cpr_or_death
    ref: Manuel, protocole 009, 4
  give_sugar:
    step: care
    text: >-
      Si elle est bien éveillée et n'est pas blessée, donnez-lui une boisson sucrée, gorgée par
      gorgée. Arrêtez si elle avale mal, ou si rien ne change en quelques minutes.
    when: {all: [{code: "009"}, {all: [hypoglycaemia, speaks, {unless: impaired_consciousness}]}]}
    except_when: {any: [needs_moving, comatose, choking]}
    ref: Manuel, protocole 009, 4

examples:
  - {name: 009.convulsions, level: 1, resources: [ambulance, smur],
     call: {code: "009", findings: {convulsions: true}}}
  - {name: 009.first_coma, level: 1, resources: [ambulance, smur],
     call: {code: "009", findings: {first_coma: true}}}
  - {name: 009.coma_in_pregnancy, level: 2, resources: [ambulance, smur],
     call: {code: "009", findings: {pregnant: true, repeat_coma: true}}}
  - {name: 009.hypoglycaemic_coma, level: 3, resources: [pit],
     call: {code: "009", findings: {hypoglycaemic_coma: true}}}
  - {name: 009.repeat_coma, level: 3, resources: [pit],
     call: {code: "009", findings: {repeat_coma: true}}}
  - {name: 009.agitated, level: 4, resources: [pit],
     call: {code: "009", findings: {agitated: true}}}
  - {name: 009.confused, level: 4, resources: [pit],
     call: {code: "009", findings: {confused: true}}}
  - {name: 009.pallor, level: 4, resources: [pit],
     call: {code: "009", findings: {pallor: true}}}
  - {name: 009.sweating, level: 4, resources: [pit],
     call: {code: "009", findings: {sweating: true}}}
  - {name: 009.hyperglycaemia, level: 4, resources: [pit],
     call: {code: "009", findings: {hyperglycaemia: true}}}
  - {name: 009.calm_with_symptoms, level: 5, resources: [ambulance],
     call: {code: "009", findings: {speaks: true, feels_unwell: true}}}
  - {name: 009.unbalanced_diabetes, level: 5, resources: [ambulance],
     call: {code: "009", findings: {unbalanced_diabetes: true}}}
  - name: 009.hypoglycaemia_corrected
    call:
      code: "009"
      findings: {speaks: true, no_other_sign: true, hypoglycaemia_corrected: true}
      measures: {pain: 0}
    verdict: refer
    level: 6
    resources: [general_practitioner]
  - name: "009.coma_in_pregnancy (terme connu)"
    call: {code: "009", findings: {pregnant_first_trimester: true, repeat_coma: true}}
    level: 2
    resources: [ambulance, smur]
  - name: "009 : le diabète lui-même ne fait pas partir"
    call:
      code: "009"
      findings: {speaks: true, no_other_sign: true, diabetes: true, hypoglycaemia_corrected: true}
      measures: {pain: 0}
    level: 6
