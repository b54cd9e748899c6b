protocols:
  "018":
    label: Immobilisation prolongée - Compression du corps et des membres
    ref: Manuel, protocole 018
    keywords:
      [incarcération, personne coincée, personne allongée au sol, écrasement, ensevelissement,
       accident, effondrement, habitation, immeuble, machine, au sol, enfermement,
       coincée sous un train]
    see_also: ["001", "017", "034", "040"]
    tables:
      main:
        criteria:
          unconscious: 1
          haemodynamic_instability: 1
          buried: 1
          trunk_trapped: 1
          impaired_consciousness: 2
          breathing_trouble: 2
          severe_trauma: 2
          heavy_bleeding: 2
          still_trapped: {level: 3, when: {any: [limb_trapped, {not: can_free_self}]}}
          severe_pain: 3
          cold_skin: 4
          on_floor_three_hours:
            level: 4
            basis: interpretation
            note: Le texte dit plus de 4 heures, et ne classe rien entre 3 et 4 heures.
          freed_quickly: 5
          on_floor: 5
    support:
      fire:
        levels: [1, 3]
        when: {any: [limb_trapped, {not: can_free_self}, fire_service_needed]}
        note: Une victime encore coincée les fait venir à tous les niveaux.
      police:
        levels: [1]
        note: Pour ouvrir la porte.

findings:
  buried: {question: "Est-elle entièrement ensevelie ?", ref: "Manuel, 018"}
  trunk_trapped: {question: "Son tronc est-il coincé ?", ref: "Manuel, 018"}
  severe_trauma: {question: "Est-elle gravement blessée ?", ref: "Manuel, 018"}
  limb_trapped: {question: "Un membre est-il toujours coincé ?", ref: "Manuel, 018"}
  cold_skin: {question: "Sa peau est-elle froide ?", ref: "Manuel, 018"}
  on_floor_three_hours:
    question: Est-elle immobilisée au sol depuis trois heures ou plus ?
    ref: Manuel, 018
  freed_quickly:
    question: A-t-elle été vite dégagée, avec des blessures modérées ?
    ref: Manuel, 018
  on_floor: {question: "Est-elle immobilisée au sol ?", ref: "Manuel, 018"}

advice:
  do_not_free:
    step: freeing
    text: >-
      N'essayez de dégager la personne que si un danger approche, ou si c'est simple et sans risque
      d'aggraver ses blessures.
    when: {code: "018"}
    except_when: cpr_or_death
    ref: Manuel, protocole 018, 4

examples:
  - name: 018.unconscious
    call:
      code: "018"
      findings: {speaks: false, breathes: true, obeys_commands: false, reacts_to_pain: false}
    level: 1
    resources: [ambulance, smur, fire, police]
  - {name: 018.haemodynamic_instability, level: 1, resources: [ambulance, smur, fire, police],
     call: {code: "018", findings: {haemodynamic_instability: true}}}
  - {name: 018.buried, level: 1, resources: [ambulance, smur, fire, police],
     call: {code: "018", findings: {buried: true}}}
  - {name: 018.trunk_trapped, level: 1, resources: [ambulance, smur, fire, police],
     call: {code: "018", findings: {trunk_trapped: true}}}
  - {name: 018.impaired_consciousness, level: 2, resources: [ambulance, smur],
     call: {code: "018", findings: {confused: true}}}
  - {name: 018.breathing_trouble, level: 2, resources: [ambulance, smur],
     call: {code: "018", findings: {short_of_breath: true}}}
  - {name: 018.severe_trauma, level: 2, resources: [ambulance, smur],
     call: {code: "018", findings: {severe_trauma: true}}}
  - {name: 018.heavy_bleeding, level: 2, resources: [ambulance, smur],
     call: {code: "018", findings: {bleeding_described_severe: true}}}
  - {name: 018.still_trapped, level: 3, resources: [pit, fire],
     call: {code: "018", findings: {can_free_self: false}}}
  - {name: 018.still_trapped (limb_trapped), level: 3, resources: [pit, fire],
     call: {code: "018", findings: {limb_trapped: true}}}
  - {name: 018.severe_pain, level: 3, resources: [pit, fire],
     call: {code: "018", measures: {pain: 2}}}
  - {name: 018.cold_skin, level: 4, resources: [pit],
     call: {code: "018", findings: {cold_skin: true}}}
  - {name: 018.on_floor_three_hours, level: 4, resources: [pit],
     call: {code: "018", findings: {on_floor_three_hours: true}}}
  - {name: 018.freed_quickly, level: 5, resources: [ambulance],
     call: {code: "018", findings: {freed_quickly: true}}}
  - {name: 018.on_floor, level: 5, resources: [ambulance],
     call: {code: "018", findings: {on_floor: true}}}
  - name: "018 : un membre coincé fait venir les pompiers au niveau 2"
    call:
      code: "018"
      findings: {limb_trapped: true, severe_trauma: true}
    level: 2
    resources: [ambulance, smur, fire]
