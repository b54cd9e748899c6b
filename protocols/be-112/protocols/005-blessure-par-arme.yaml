protocols:
  "005":
    label: Blessure par arme
    ref: Manuel, protocole 005
    keywords:
      [plaie par balle, arme blanche, coupure, trauma pénétrant, pistolet, objet contondant,
       revolver, accident de chasse, hold-up, braquage, fusil, mitraillette, agression,
       tentative de meurtre, bagarre, flingue, tirer, carabine, chasse, couteau, cutter, canif]
    note: La colonne des actions est décalée d'une ligne.
    tables:
      main:
        criteria:
          unconscious: 1
          breathing_trouble: 1
          haemodynamic_instability: 1
          penetrating_head_or_neck: 1
          penetrating_trunk: 1
          child_shot: {level: 1, when: {all: [child, gunshot_wound]}}
          penetrating_limb: 3
          severe_pain: 4
          superficial_wound: 5
    support:
      police:
        when: {code: "005"}
        note: L'usage d'une arme est à lui seul un critère d'envoi de la police.

findings:
  penetrating_head_or_neck:
    question: La plaie pénètre-t-elle dans la tête ou le cou ?
    ref: Manuel, 005
  gunshot_wound: {question: "Est-ce une plaie par balle ?", ref: "Manuel, 005"}
  penetrating_limb: {question: "La plaie pénètre-t-elle dans un membre ?", ref: "Manuel, 005"}

instructions:
  warn_of_weapon:
    text: Prévenez les équipes du danger. Faites préciser l'arme et l'endroit des blessures.
    when: {code: "005"}
    ref: Manuel, protocole 005, 3
  weapon_scoop_and_run:
    text: >-
      Si le SMUR tarde et que l'ambulance confirme un niveau 1, faites-la partir vers une jonction
      ou vers l'hôpital le plus proche, que vous prévenez.
    when: {code: "005"}
    ref: Manuel, protocole 005, 3

advice:
  leave_the_weapon:
    step: safety
    text: Ne touchez ni à l'arme ni aux traces.
    when: {code: "005"}
    ref: Manuel, protocole 005, 4

examples:
  - name: 005.unconscious
    call:
      code: "005"
      findings: {speaks: false, breathes: true, obeys_commands: false, reacts_to_pain: false}
    level: 1
    resources: [ambulance, smur, police]
  - {name: 005.breathing_trouble, level: 1, resources: [ambulance, smur, police],
     call: {code: "005", findings: {short_of_breath: true}}}
  - {name: 005.haemodynamic_instability, level: 1, resources: [ambulance, smur, police],
     call: {code: "005", findings: {haemodynamic_instability: true}}}
  - {name: 005.penetrating_head_or_neck, level: 1, resources: [ambulance, smur, police],
     call: {code: "005", findings: {penetrating_head_or_neck: true}}}
  - {name: 005.penetrating_trunk, level: 1, resources: [ambulance, smur, police],
     call: {code: "005", findings: {penetrating_trunk: true}}}
  - {name: 005.child_shot, level: 1, resources: [ambulance, smur, police],
     call: {code: "005", age: 13, findings: {gunshot_wound: true}}}
  - {name: 005.penetrating_limb, level: 3, resources: [pit, police],
     call: {code: "005", findings: {penetrating_limb: true}}}
  - {name: 005.severe_pain, level: 4, resources: [pit, police],
     call: {code: "005", measures: {pain: 2}}}
  - {name: 005.superficial_wound, level: 5, resources: [ambulance, police],
     call: {code: "005", findings: {superficial_wound: true}}}
