protocols:
  "002":
    label: Agression
    ref: Manuel, protocole 002
    keywords:
      [rixe, victimes, contrainte, menace, viol, agression, choc émotionnel, strangulation, coups,
       hématomes, bagarre]
    see_also: ["005", "031"]
    note: >-
      La colonne des actions est décalée d'une ligne : le niveau 6 va au généraliste. La police suit
      ses propres critères, à tous les niveaux.
    premises: [recent_trauma]
    tables:
      main:
        criteria:
          unconscious: 1
          respiratory_distress: 1
          haemodynamic_instability: 1
          impaired_consciousness: 2
          violent_assault: 2
          severe_pain: 3
          rape: 3
          child: 3
          minor_injury: 5
          emotional_reaction: 5
          injury_report_wanted: 6
    support:
      police:
        when: {any: [in_public, police_requested]}

findings:
  violent_assault:
    question: L'agression a-t-elle été violente (plusieurs agresseurs, par exemple) ?
    ref: Manuel, 002
  rape: {question: "S'agit-il d'un viol ?", ref: "Manuel, 002"}
  emotional_reaction: {question: "Est-elle sous le choc de l'émotion ?", ref: "Manuel, 002"}
  injury_report_wanted:
    question: Demande-t-elle seulement un constat de lésions ?
    ref: Manuel, 002

advice:
  keep_evidence:
    step: care
    text: "La victime ne doit ni se doucher ni se laver : cela effacerait des preuves."
    when: {all: [{code: "002"}, rape]}
    except_when: unconscious_or_worse
    ref: Manuel, protocole 002, 4

examples:
  - name: 002.unconscious
    call:
      code: "002"
      findings: {speaks: false, breathes: true, obeys_commands: false, reacts_to_pain: false}
    level: 1
    resources: [ambulance, smur]
  - {name: 002.respiratory_distress, level: 1, resources: [ambulance, smur],
     call: {code: "002", findings: {chest_indrawing: true}}}
  - {name: 002.haemodynamic_instability, level: 1, resources: [ambulance, smur],
     call: {code: "002", findings: {haemodynamic_instability: true}}}
  - {name: 002.impaired_consciousness, level: 2, resources: [ambulance, smur],
     call: {code: "002", findings: {confused: true}}}
  - {name: 002.violent_assault, level: 2, resources: [ambulance, smur],
     call: {code: "002", findings: {violent_assault: true}}}
  - {name: 002.severe_pain, level: 3, resources: [pit],
     call: {code: "002", measures: {pain: 2}}}
  - {name: 002.rape, level: 3, resources: [pit],
     call: {code: "002", findings: {rape: true}}}
  - {name: 002.child, level: 3, resources: [pit],
     call: {code: "002", age: 13}}
  - {name: 002.minor_injury, level: 5, resources: [ambulance],
     call: {code: "002", findings: {minor_injury: true}}}
  - {name: 002.emotional_reaction, level: 5, resources: [ambulance],
     call: {code: "002", findings: {emotional_reaction: true}}}
  - name: 002.injury_report_wanted
    call:
      code: "002"
      age: 30
      findings: {speaks: true, no_other_sign: true, injury_report_wanted: true}
      measures: {pain: 0}
    verdict: refer
    level: 6
    resources: [general_practitioner]
  - name: "002 : sur la voie publique, la police vient d'emblée"
    call:
      code: "002"
      place: public_road
      findings: {minor_injury: true}
    level: 5
    resources: [ambulance, police]
  - name: "002 : à domicile, la police vient sur demande"
    call:
      code: "002"
      place: home
      findings: {minor_injury: true, police_requested: true}
    level: 5
    resources: [ambulance, police]
