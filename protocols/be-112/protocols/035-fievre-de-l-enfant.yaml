protocols:
  "035":
    label: Fièvre de l'enfant - Convulsion hyperthermique
    ref: Manuel, protocole 035
    keywords:
      [température, pyrexie, fièvre, bébé, enfant, convulsions, frissons, sueur, sudation,
       transpiration]
    see_also: ["015"]
    premises: [fever]
    tables:
      main:
        criteria:
          unconscious: 1
          haemodynamic_instability: 1
          respiratory_distress: 1
          photophobia: 2
          stiff_neck: 2
          convulsing_now: 2
          floppy: 2
          convulsions:
            level: 3
            basis: interpretation
            note: Écrit pour l'enfant qui y est sujet ; retenu pour toute convulsion terminée.
          very_high_fever: {level: 3, when: {temperature: {over: 40.5}}}
          under_3_months: {level: 4, when: {age: {under: 0.25}}}
          lasting_fever_in_hardship:
            level: 5
            when: {all: [fever_despite_treatment, social_hardship]}
          fever_despite_treatment: 6
          recent_untreated_fever: 6

findings:
  photophobia: {question: "La lumière lui fait-elle mal ?", ref: "Manuel, 035"}
  stiff_neck: {question: "Sa nuque est-elle raide ?", ref: "Manuel, 035"}
  convulsing_now: {question: "L'enfant convulse-t-il en ce moment ?", ref: "Manuel, 035"}
  floppy: {question: "L'enfant est-il tout mou, comme une poupée de chiffon ?", ref: "Manuel, 035"}
  fever_despite_treatment:
    question: La fièvre dure-t-elle depuis plus de 48 heures malgré un traitement ?
    ref: Manuel, 035
  social_hardship:
    question: La situation sociale de la famille est-elle difficile ?
    ref: Manuel, 035
  recent_untreated_fever:
    question: La fièvre a-t-elle moins de 48 heures, sans traitement donné ?
    ref: Manuel, 035

instructions:
  feverish_baby:
    text: Avant six mois, une fièvre demande l'avis d'un pédiatre sans délai.
    when: {all: [{code: "035"}, {age: {under: 0.5}}]}
    ref: Manuel, protocole 035, théorie

advice:
  cool_the_child:
    step: care
    text: >-
      Déshabillez l'enfant, mettez-le dans une pièce fraîche et enveloppez-le d'un linge que vous
      gardez humide.
    when: {code: "035"}
    except_when: cpr_or_death
    ref: Manuel, protocole 035, 4
  let_child_drink:
    step: care
    text: Faites-le bien boire.
    when: {all: [{code: "035"}, {verdict: refer}]}
    ref: Manuel, protocole 035, 4
    basis: interpretation
    note: « Sans signes de gravité (niveau 4) » est ambigu. Quand un secours part, le jeûne prime.

examples:
  - name: 035.unconscious
    call:
      code: "035"
      findings: {speaks: false, breathes: true, obeys_commands: false, reacts_to_pain: false}
    level: 1
    resources: [ambulance, smur]
  - {name: 035.haemodynamic_instability, level: 1, resources: [ambulance, smur],
     call: {code: "035", findings: {haemodynamic_instability: true}}}
  - {name: 035.respiratory_distress, level: 1, resources: [ambulance, smur],
     call: {code: "035", findings: {chest_indrawing: true}}}
  - {name: 035.photophobia, level: 2, resources: [ambulance, smur],
     call: {code: "035", findings: {photophobia: true}}}
  - {name: 035.stiff_neck, level: 2, resources: [ambulance, smur],
     call: {code: "035", findings: {stiff_neck: true}}}
  - {name: 035.convulsing_now, level: 2, resources: [ambulance, smur],
     call: {code: "035", findings: {convulsing_now: true}}}
  - {name: 035.floppy, level: 2, resources: [ambulance, smur],
     call: {code: "035", findings: {floppy: true}}}
  - {name: 035.convulsions, level: 3, resources: [pit],
     call: {code: "035", findings: {convulsions: true}}}
  - {name: 035.very_high_fever, level: 3, resources: [pit],
     call: {code: "035", measures: {temperature: 40.6}}}
  - {name: 035.under_3_months, level: 4, resources: [pit],
     call: {code: "035", age: 0.2}}
  - {name: 035.lasting_fever_in_hardship, level: 5, resources: [ambulance],
     call: {code: "035", findings: {fever_despite_treatment: true, social_hardship: true}}}
  - name: 035.fever_despite_treatment
    call:
      code: "035"
      age: 3
      findings: {speaks: true, no_other_sign: true, fever_despite_treatment: true}
      measures: {pain: 0, temperature: 39}
    verdict: refer
    level: 6
    resources: [general_practitioner]
  - name: 035.recent_untreated_fever
    call:
      code: "035"
      age: 3
      findings: {speaks: true, no_other_sign: true, recent_untreated_fever: true}
      measures: {pain: 0, temperature: 39}
    verdict: refer
    level: 6
    resources: [general_practitioner]
  - name: "035 : la fièvre elle-même ne fait pas partir"
    call:
      code: "035"
      age: 3
      findings: {speaks: true, no_other_sign: true, fever: true, recent_untreated_fever: true}
      measures: {pain: 0, temperature: 39}
    level: 6
