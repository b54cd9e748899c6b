protocols:
  "001":
    label: Accident de circulation
    ref: Manuel, protocole 001
    keywords:
      [accident, choc frontal, collision en chaîne, carambolage, personne coincée, collision,
       piéton, cycliste, motocycliste, moto, motard, camion, fronto-latéral, quad, latéral, éjecté]
    note: >-
      La colonne des actions est décalée. Elle est lue en trois groupes : niveaux 1 et 2, niveaux 3
      et 4, niveau 5. « Conscient » et « non coincé » décrivent la ligne sans être des critères.
    premises: [recent_trauma]
    tables:
      main:
        criteria:
          unconscious: 1
          haemodynamic_instability: 1
          respiratory_distress: 1
          paralysis: 1
          ejected: 1
          trapped:
            level: 2
            when: {any: [{not: can_free_self}, {stated: {any: [limb_trapped, trunk_trapped]}}]}
          high_energy_crash: 2
          trapped_conscious:
            level: 3
            when: {all: [speaks, {not: can_free_self}]}
            basis: interpretation
            note: "« Coincée » figure sans réserve au niveau 2, qui l'emporte."
          severe_pain: 3
          child:
            level: 3
            basis: interpretation
            note: L'âge suffit, bien que le niveau 4 cite l'enfant blessé.
          minor_injury: 4
          injured_child: {level: 4, when: {all: [child, minor_injury]}}
          no_apparent_injury: 5
          residual_pain: {level: 6, when: {all: [already_examined, residual_pain]}}
    support:
      fire:
        levels: [1, 2, 3, 4]
        when: fire_service_needed
        note: Au niveau 5, seulement si nécessaire.
      police:
        levels: [1, 2, 3, 4, 5]
        when: {unless: already_examined}
        note: Aussi pour un accident récent qui reste sans niveau.

findings:
  ejected: {question: "A-t-elle été éjectée ?", ref: "Manuel, 001"}
  high_energy_crash:
    question: >-
      Le choc a-t-il été violent (frontal, tonneaux, véhicule déformé, voiture contre piéton ou
      moto, autre victime apparemment morte) ?
    ref: Manuel, 001
  no_apparent_injury:
    question: Sort-elle de l'accident sans blessure visible ?
    ref: Manuel, 001
  already_examined:
    question: A-t-elle déjà été examinée à l'hôpital pour cet accident ?
    ref: Manuel, 001
  residual_pain: {question: "Lui reste-t-il une douleur ou une gêne ?", ref: "Manuel, 001"}

advice:
  mark_the_scene:
    step: safety
    text: "Pensez d'abord à vous : feux de détresse, gilet fluorescent, triangle."
    when: {code: "001"}
    ref: Manuel, protocole 001, 4
  leave_in_vehicle:
    step: position
    text: >-
      Ne sortez personne d'un véhicule, sauf danger immédiat comme le feu. Laissez la victime
      choisir sa position.
    when: {code: "001"}
    except_when: needs_moving
    ref: Manuel, protocole 001, 4

examples:
  - name: 001.unconscious
    call:
      code: "001"
      findings: {speaks: false, breathes: true, obeys_commands: false, reacts_to_pain: false}
    level: 1
    resources: [ambulance, smur, fire, police]
  - {name: 001.haemodynamic_instability, level: 1, resources: [ambulance, smur, fire, police],
     call: {code: "001", findings: {haemodynamic_instability: true}}}
  - {name: 001.respiratory_distress, level: 1, resources: [ambulance, smur, fire, police],
     call: {code: "001", findings: {chest_indrawing: true}}}
  - {name: 001.paralysis, level: 1, resources: [ambulance, smur, fire, police],
     call: {code: "001", findings: {paralysis: true}}}
  - {name: 001.ejected, level: 1, resources: [ambulance, smur, fire, police],
     call: {code: "001", findings: {ejected: true}}}
  - {name: 001.trapped, level: 2, resources: [ambulance, smur, fire, police],
     call: {code: "001", findings: {can_free_self: false}}}
  - {name: 001.high_energy_crash, level: 2, resources: [ambulance, smur, fire, police],
     call: {code: "001", findings: {high_energy_crash: true}}}
  - {name: 001.trapped_conscious (dépassé), level: 2, resources: [ambulance, smur, fire, police],
     call: {code: "001", findings: {speaks: true, can_free_self: false}}}
  - {name: 001.severe_pain, level: 3, resources: [pit, fire, police],
     call: {code: "001", measures: {pain: 2}}}
  - {name: 001.child, level: 3, resources: [pit, fire, police],
     call: {code: "001", age: 13}}
  - {name: 001.minor_injury, level: 4, resources: [pit, fire, police],
     call: {code: "001", findings: {minor_injury: true}}}
  - {name: 001.injured_child (dépassé), level: 3, resources: [pit, fire, police],
     call: {code: "001", age: 13, findings: {minor_injury: true}}}
  - {name: 001.no_apparent_injury, level: 5, resources: [ambulance, police],
     call: {code: "001", findings: {no_apparent_injury: true}}}
  - name: 001.residual_pain
    call:
      code: "001"
      age: 40
      findings: {speaks: true, no_other_sign: true, already_examined: true, residual_pain: true}
      measures: {pain: 1}
    verdict: refer
    level: 6
    resources: [general_practitioner]
  - name: "001 : au niveau 5, les pompiers si nécessaire"
    call:
      code: "001"
      findings: {no_apparent_injury: true, fire_service_needed: true}
    level: 5
    resources: [ambulance, police, fire]
  - name: "001.trapped (trunk_trapped)"
    call: {code: "001", findings: {trunk_trapped: true}}
    level: 2
    resources: [ambulance, smur, fire, police]
