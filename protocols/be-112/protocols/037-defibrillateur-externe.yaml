protocols:
  "037":
    label: Défibrillateur externe automatique
    ref: Manuel, protocole 037
    keywords:
      [arrêt cardiaque, fibrillation ventriculaire, défibrillateur externe automatique, DEA, AED]
    tables:
      main:
        criteria:
          no_sign_of_life: 1
          respiratory_arrest: 1
          no_reaction: {level: 1, when: {not: reacts_to_pain}}
          resuscitation_under_way:
            level: 1
            basis: interpretation
            note: C'est l'indicateur qui ouvre ce protocole ; il est lu comme une mort apparente.

findings:
  resuscitation_under_way: {question: "Une réanimation est-elle en cours ?", ref: "Manuel, 037"}

instructions:
  aed_checks:
    text: >-
      Revérifiez l'inconscience et l'arrêt respiratoire. Assurez-vous que la victime est sur le dos,
      et massée entre les analyses de l'appareil.
    when: {code: "037"}
    ref: Manuel, protocole 037, 3

examples:
  - {name: 037.no_sign_of_life, level: 1, resources: [ambulance, smur],
     call: {code: "037", findings: {no_sign_of_life: true}}}
  - {name: 037.respiratory_arrest, level: 1, resources: [ambulance, smur],
     call: {code: "037", findings: {breathes: false}}}
  - {name: 037.no_reaction, level: 1, resources: [ambulance, smur],
     call: {code: "037", findings: {reacts_to_pain: false}}}
  - {name: 037.resuscitation_under_way, level: 1, resources: [ambulance, smur],
     call: {code: "037", findings: {resuscitation_under_way: true}}}
