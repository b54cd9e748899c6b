protocols:
  "034":
    label: Traumatisme crânien
    ref: Manuel, protocole 034
    keywords:
      [convulsion, tremblements, épilepsie, chute, coup à la tête, commotion, accident, migraine,
       céphalées, coma]
    see_also: ["007", "015", "017"]
    premises: [recent_trauma]
    tables:
      main:
        criteria:
          unconscious: 1
          respiratory_distress: 1
          haemodynamic_instability: 1
          scalp_bleeding_heavily: {level: 2, when: heavy_bleeding}
          convulsions: 2
          vomited_three_times: 2
          confused: 3
          slowed_child: 3
          child: 4
          brief_unconsciousness: 4
          vomiting: 4
          headache: 5
          nausea: 5
          blow_to_the_head:
            level: 5
            basis: interpretation
            note: >-
              « Pas de perte de connaissance » est lu pour tout choc qui dépasse la petite plaie du
              niveau 6.
          small_scalp_wound: 6

findings:
  vomited_three_times: {question: "A-t-elle vomi plus de deux fois ?", ref: "Manuel, 034"}
  slowed_child: {question: "Est-ce un enfant qui paraît ralenti ?", ref: "Manuel, 034"}
  blow_to_the_head:
    question: A-t-elle reçu un vrai choc à la tête, au-delà d'une petite plaie ?
    ref: Manuel, 034
  small_scalp_wound:
    question: A-t-elle une petite plaie à la tête, qui saigne peu ?
    ref: Manuel, 034

instructions:
  neck_injury:
    text: Tenez le cou pour blessé jusqu'à preuve du contraire.
    when: {code: "034"}
    ref: Manuel, protocole 034, théorie

advice:
  keep_awake:
    step: position
    text: Ne bougez pas la personne. Gardez-la éveillée et surveillez ses réactions.
    when: {code: "034"}
    except_when: needs_moving
    ref: Manuel, protocole 034, 4

examples:
  - name: 034.unconscious
    call:
      code: "034"
      findings: {speaks: false, breathes: true, obeys_commands: false, reacts_to_pain: false}
    level: 1
    resources: [ambulance, smur]
  - {name: 034.respiratory_distress, level: 1, resources: [ambulance, smur],
     call: {code: "034", findings: {chest_indrawing: true}}}
  - {name: 034.haemodynamic_instability, level: 1, resources: [ambulance, smur],
     call: {code: "034", findings: {haemodynamic_instability: true}}}
  - {name: 034.scalp_bleeding_heavily, level: 2, resources: [ambulance, smur],
     call: {code: "034", findings: {bleeding_described_severe: true}}}
  - {name: 034.convulsions, level: 2, resources: [ambulance, smur],
     call: {code: "034", findings: {convulsions: true}}}
  - {name: 034.vomited_three_times, level: 2, resources: [ambulance, smur],
     call: {code: "034", findings: {vomited_three_times: true}}}
  - {name: 034.confused, level: 3, resources: [pit],
     call: {code: "034", findings: {confused: true}}}
  - {name: 034.slowed_child, level: 3, resources: [pit],
     call: {code: "034", findings: {slowed_child: true}}}
  - {name: 034.child, level: 4, resources: [pit],
     call: {code: "034", age: 13}}
  - {name: 034.brief_unconsciousness, level: 4, resources: [pit],
     call: {code: "034", findings: {brief_unconsciousness: true}}}
  - {name: 034.vomiting, level: 4, resources: [pit],
     call: {code: "034", findings: {vomiting: true}}}
  - {name: 034.headache, level: 5, resources: [ambulance],
     call: {code: "034", findings: {headache: true}}}
  - {name: 034.nausea, level: 5, resources: [ambulance],
     call: {code: "034", findings: {nausea: true}}}
  - {name: 034.blow_to_the_head, level: 5, resources: [ambulance],
     call: {code: "034", findings: {blow_to_the_head: true}}}
  - name: 034.small_scalp_wound
    call:
      code: "034"
      age: 30
      findings: {speaks: true, no_other_sign: true, small_scalp_wound: true}
      measures: {pain: 0}
    verdict: refer
    level: 6
    resources: [general_practitioner]
