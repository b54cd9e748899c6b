protocols:
  "013":
    label: Douleur dorsale non traumatique
    ref: Manuel, protocole 013
    keywords:
      [colique néphrétique, calcul rénal, lumbago, mal de dos, lombalgie, femme enceinte,
       tour de rein, hernie, vertèbre, sciatique, anévrisme]
    tables:
      main:
        criteria:
          unconscious: 1
          haemodynamic_instability: 1
          sense_of_dying: 1
          severe_pain_with_risk:
            level: 2
            when: {all: [severe_pain, {any: [aortic_aneurysm, hypertension, high_cholesterol]}]}
            basis: interpretation
            note: Un seul des trois antécédents suffit.
          fever: 3
          nausea: 3
          vomiting: 3
          dizziness: 3
          pallor: 3
          renal_colic_history: 3
          back_pain_history:
            level: 3
            basis: interpretation
            note: >-
              Les antécédents de mal de dos figurent aux niveaux 3, 4 et 6 ; le niveau 3 l'emporte.
          severe_pain: 4
          spine_disease: 4
          painful_but_mobile: 5
          mild_back_pain: 6

findings:
  sense_of_dying:
    question: La douleur a-t-elle été maximale d'emblée, avec l'impression de mourir ?
    ref: Manuel, 013
  high_cholesterol: {question: "A-t-elle trop de cholestérol ?", ref: "Manuel, 013"}
  back_pain_history: {question: "A-t-elle déjà eu de telles douleurs au dos ?", ref: "Manuel, 013"}
  spine_disease:
    question: A-t-elle une hernie discale, de l'arthrose, un tassement ou des lumbagos ?
    ref: Manuel, 013
  painful_but_mobile:
    question: La douleur est-elle marquée, tout en permettant de la déplacer ?
    ref: Manuel, 013
  mild_back_pain:
    question: La douleur est-elle légère ou modérée, et ne la gêne-t-elle qu'en partie ?
    ref: Manuel, 013

advice:
  own_position:
    step: position
    text: Laissez la personne se mettre comme elle a le moins mal.
    when: {all: [{code: "013"}, awake]}
    ref: Manuel, protocole 013, 4

examples:
  - name: 013.unconscious
    call:
      code: "013"
      findings: {speaks: false, breathes: true, obeys_commands: false, reacts_to_pain: false}
    level: 1
    resources: [ambulance, smur]
  - {name: 013.haemodynamic_instability, level: 1, resources: [ambulance, smur],
     call: {code: "013", findings: {haemodynamic_instability: true}}}
  - {name: 013.sense_of_dying, level: 1, resources: [ambulance, smur],
     call: {code: "013", findings: {sense_of_dying: true}}}
  - {name: 013.severe_pain_with_risk, level: 2, resources: [ambulance, smur],
     call: {code: "013", findings: {hypertension: true}, measures: {pain: 2}}}
  - {name: 013.fever, level: 3, resources: [pit],
     call: {code: "013", findings: {fever: true}}}
  - {name: 013.nausea, level: 3, resources: [pit],
     call: {code: "013", findings: {nausea: true}}}
  - {name: 013.vomiting, level: 3, resources: [pit],
     call: {code: "013", findings: {vomiting: true}}}
  - {name: 013.dizziness, level: 3, resources: [pit],
     call: {code: "013", findings: {dizziness: true}}}
  - {name: 013.pallor, level: 3, resources: [pit],
     call: {code: "013", findings: {pallor: true}}}
  - {name: 013.renal_colic_history, level: 3, resources: [pit],
     call: {code: "013", findings: {renal_colic_history: true}}}
  - {name: 013.back_pain_history, level: 3, resources: [pit],
     call: {code: "013", findings: {back_pain_history: true}}}
  - {name: 013.severe_pain, level: 4, resources: [pit],
     call: {code: "013", measures: {pain: 2}}}
  - {name: 013.spine_disease, level: 4, resources: [pit],
     call: {code: "013", findings: {spine_disease: true}}}
  - {name: 013.painful_but_mobile, level: 5, resources: [ambulance],
     call: {code: "013", findings: {painful_but_mobile: true}}}
  - name: 013.mild_back_pain
    call:
      code: "013"
      findings: {speaks: true, no_other_sign: true, mild_back_pain: true}
      measures: {pain: 0}
    verdict: refer
    level: 6
    resources: [general_practitioner]
  - {name: "013 : douleur intense et cholestérol", level: 2, resources: [ambulance, smur],
     call: {code: "013", findings: {high_cholesterol: true}, measures: {pain: 2}}}
