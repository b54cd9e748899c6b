protocols:
  "033":
    label: Traumatisme - Amputation
    ref: Manuel, protocole 033
    keywords:
      [traumatisme, accident, plaie, contusion, choc, malaise, chute, amputation, arrachement,
       morceaux, lambeaux, coupure, école, sport, travail, explosion, luxation, cassé, fracture,
       foulé, déboîté, démis, tordu]
    see_also: ["017", "026"]
    premises: [recent_trauma]
    tables:
      main:
        criteria:
          unconscious: 1
          haemodynamic_instability: 1
          respiratory_distress: 1
          cyanosis: 1
          blast: 2
          paralysis: 2
          limb_severed: 2
          drowsy: {level: 2, when: semi_conscious}
          penetrating_trunk: 2
          child: 2
          hand_or_foot_severed: 3
          limb_deformed: 3
          open_fracture: 3
          immobilised_by_pain: {level: 4, when: {pain: {at_least: 3}}}
          digit_severed: 4
          minor_injury: 5
          digit_partly_severed: 5
          simple_wound: 5
          some_pain: 5
          superficial_wound: 6
          wound_over_8_hours: 6

findings:
  blast: {question: "A-t-elle été blessée par une explosion ?", ref: "Manuel, 033"}
  limb_deformed: {question: "Un membre est-il déformé ?", ref: "Manuel, 033"}
  open_fracture: {question: "A-t-elle une fracture ouverte ?", ref: "Manuel, 033"}
  wound_over_8_hours: {question: "La plaie date-t-elle de plus de 8 heures ?", ref: "Manuel, 033"}

advice:
  keep_limb_still:
    step: position
    text: >-
      Ne déplacez pas la personne sans nécessité. Immobilisez le membre douloureux et mettez du
      froid sur ce qui gonfle.
    when: {code: "033"}
    except_when: needs_moving
    ref: Manuel, protocole 033, 4

examples:
  - name: 033.unconscious
    call:
      code: "033"
      findings: {speaks: false, breathes: true, obeys_commands: false, reacts_to_pain: false}
    level: 1
    resources: [ambulance, smur]
  - {name: 033.haemodynamic_instability, level: 1, resources: [ambulance, smur],
     call: {code: "033", findings: {haemodynamic_instability: true}}}
  - {name: 033.respiratory_distress, level: 1, resources: [ambulance, smur],
     call: {code: "033", findings: {chest_indrawing: true}}}
  - {name: 033.cyanosis, level: 1, resources: [ambulance, smur],
     call: {code: "033", findings: {perioral_cyanosis: true}}}
  - {name: 033.blast, level: 2, resources: [ambulance, smur],
     call: {code: "033", findings: {blast: true}}}
  - {name: 033.paralysis, level: 2, resources: [ambulance, smur],
     call: {code: "033", findings: {paralysis: true}}}
  - {name: 033.limb_severed, level: 2, resources: [ambulance, smur],
     call: {code: "033", findings: {limb_severed: true}}}
  - {name: 033.drowsy, level: 2, resources: [ambulance, smur],
     call: {code: "033", findings: {drowsy: true}}}
  - {name: 033.penetrating_trunk, level: 2, resources: [ambulance, smur],
     call: {code: "033", findings: {penetrating_trunk: true}}}
  - {name: 033.child, level: 2, resources: [ambulance, smur],
     call: {code: "033", age: 13}}
  - {name: 033.hand_or_foot_severed, level: 3, resources: [pit],
     call: {code: "033", findings: {hand_or_foot_severed: true}}}
  - {name: 033.limb_deformed, level: 3, resources: [pit],
     call: {code: "033", findings: {limb_deformed: true}}}
  - {name: 033.open_fracture, level: 3, resources: [pit],
     call: {code: "033", findings: {open_fracture: true}}}
  - {name: 033.immobilised_by_pain, level: 4, resources: [pit],
     call: {code: "033", measures: {pain: 3}}}
  - {name: 033.digit_severed, level: 4, resources: [pit],
     call: {code: "033", findings: {digit_severed: true}}}
  - {name: 033.minor_injury, level: 5, resources: [ambulance],
     call: {code: "033", findings: {minor_injury: true}}}
  - {name: 033.digit_partly_severed, level: 5, resources: [ambulance],
     call: {code: "033", findings: {digit_partly_severed: true}}}
  - {name: 033.simple_wound, level: 5, resources: [ambulance],
     call: {code: "033", findings: {simple_wound: true}}}
  - {name: 033.some_pain, level: 5, resources: [ambulance],
     call: {code: "033", measures: {pain: 1}}}
  - name: 033.superficial_wound
    call:
      code: "033"
      age: 30
      findings: {speaks: true, no_other_sign: true, superficial_wound: true}
      measures: {pain: 0}
    verdict: refer
    level: 6
    resources: [general_practitioner]
  - name: 033.wound_over_8_hours
    call:
      code: "033"
      age: 30
      findings: {speaks: true, no_other_sign: true, wound_over_8_hours: true}
      measures: {pain: 0}
    verdict: refer
    level: 6
    resources: [general_practitioner]
  - name: "033.drowsy (Glasgow)"
    call: {code: "033", measures: {glasgow: 12}}
    level: 2
    resources: [ambulance, smur]
