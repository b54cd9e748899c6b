protocols:
  "038":
    label: Personne ne répondant pas à l'appel
    ref: Manuel, protocole 038
    keywords:
      [personne qui ne répond plus, personne âgée, enfermé dans sa maison,
       incapable d'ouvrir la porte]
    tables:
      main:
        criteria:
          no_sign_of_life: 1
          unconscious: 1
          heavy_bleeding: 1
          severe_pain: 3
          semi_conscious: 3
          nothing_observed:
            level: 5
            when: {code: "038"}
            basis: interpretation
            note: Sans élément objectif, une ambulance part en reconnaissance.
    support:
      fire:
        when: {any: [door_locked, fire_service_needed]}
        note: Pour ouvrir la porte, si nécessaire.
      police:
        when: {any: [door_locked, fire_service_needed]}

findings:
  door_locked:
    question: Faut-il forcer la porte ?
    volunteered: true
    ref: Manuel, 038

instructions:
  contact_made:
    text: >-
      Demandez s'il faut forcer la porte. Dès que la personne répond, passez au protocole qui
      convient.
    when: {code: "038"}
    ref: Manuel, protocole 038, 3

advice:
  keep_trying:
    step: care
    text: Continuez d'essayer de la joindre, et rappelez le 112 si elle répond.
    when: {code: "038"}
    except_when: unconscious_or_worse
    ref: Manuel, protocole 038, 4

examples:
  - {name: 038.no_sign_of_life, level: 1, resources: [ambulance, smur],
     call: {code: "038", findings: {no_sign_of_life: true}}}
  - name: 038.unconscious
    call:
      code: "038"
      findings: {speaks: false, breathes: true, obeys_commands: false, reacts_to_pain: false}
    level: 1
    resources: [ambulance, smur]
  - {name: 038.heavy_bleeding, level: 1, resources: [ambulance, smur],
     call: {code: "038", findings: {bleeding_described_severe: true}}}
  - {name: 038.severe_pain, level: 3, resources: [pit],
     call: {code: "038", measures: {pain: 2}}}
  - {name: 038.semi_conscious, level: 3, resources: [pit],
     call: {code: "038", findings: {drowsy: true}}}
  - {name: 038.nothing_observed, level: 5, resources: [ambulance],
     call: {code: "038", findings: {speaks: true}}}
  - name: "038 : une porte fermée fait venir pompiers et police"
    call:
      code: "038"
      findings: {door_locked: true}
    level: 5
    resources: [ambulance, fire, police]
