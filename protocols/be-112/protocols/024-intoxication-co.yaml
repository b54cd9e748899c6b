protocols:
  "024":
    label: Intoxication au CO
    ref: Manuel, protocole 024
    keywords:
      [malaise, salle de bains, céphalées, nausées, monoxyde de carbone, CO, coma, poêle à charbon,
       chauffe-eau, chaudière, feu ouvert, gaz, moteur thermique, vertiges, vomissements,
       tentative de suicide, incendie, fumées]
    see_also: ["019", "026"]
    tables:
      main:
        criteria:
          haemodynamic_instability: 1
          unconscious: 1
          convulsions: 1
          drowsy: {level: 2, when: semi_conscious}
          agitated: 2
          confused: 2
          chest_pain: 2
          several_victims: {level: 2, when: {victims: {at_least: 2}}}
          brief_unconsciousness: 3
          pregnant: {level: 3, when: pregnancy}
          headache: 4
          nausea: 4
          vomiting: 4
          exhausted: 4
          dizziness: 4
          co_detected: 5
    support:
      fire:
        when: {code: "024"}
        note: Pour mesurer le CO, des niveaux 1 à 5 ; le tableau n'a pas de niveau 6.

findings:
  exhausted: {question: "Est-elle anormalement fatiguée ou engourdie ?", ref: "Manuel, 024"}
  co_detected: {question: "Du CO a-t-il été détecté ?", ref: "Manuel, 024"}

instructions:
  hyperbaric_chamber:
    text: >-
      Si un caisson hyperbare est envisagé, mettez en conférence le SMUR et le médecin du caisson,
      et donnez-leur la durée du trajet.
    when: {code: "024"}
    ref: Manuel, protocole 024, 3

advice:
  air_and_leave:
    step: safety
    text: >-
      Aérez en grand, coupez l'appareil si vous le pouvez et faites sortir tout le monde. Personne
      ne rentre sans l'accord des pompiers. Présentez aux secours tous ceux qui étaient là.
    when: {code: "024"}
    ref: Manuel, protocole 024, 4

examples:
  - {name: 024.haemodynamic_instability, level: 1, resources: [ambulance, smur, fire],
     call: {code: "024", findings: {haemodynamic_instability: true}}}
  - name: 024.unconscious
    call:
      code: "024"
      findings: {speaks: false, breathes: true, obeys_commands: false, reacts_to_pain: false}
    level: 1
    resources: [ambulance, smur, fire]
  - {name: 024.convulsions, level: 1, resources: [ambulance, smur, fire],
     call: {code: "024", findings: {convulsions: true}}}
  - {name: 024.drowsy, level: 2, resources: [ambulance, smur, fire],
     call: {code: "024", findings: {drowsy: true}}}
  - {name: 024.agitated, level: 2, resources: [ambulance, smur, fire],
     call: {code: "024", findings: {agitated: true}}}
  - {name: 024.confused, level: 2, resources: [ambulance, smur, fire],
     call: {code: "024", findings: {confused: true}}}
  - {name: 024.chest_pain, level: 2, resources: [ambulance, smur, fire],
     call: {code: "024", findings: {chest_pain: true}}}
  - {name: 024.several_victims, level: 2, resources: [ambulance, smur, fire],
     call: {code: "024", victims: 2}}
  - {name: 024.brief_unconsciousness, level: 3, resources: [pit, fire],
     call: {code: "024", findings: {brief_unconsciousness: true}}}
  - {name: 024.pregnant, level: 3, resources: [pit, fire],
     call: {code: "024", findings: {pregnant: true}}}
  - {name: 024.headache, level: 4, resources: [pit, fire],
     call: {code: "024", findings: {headache: true}}}
  - {name: 024.nausea, level: 4, resources: [pit, fire],
     call: {code: "024", findings: {nausea: true}}}
  - {name: 024.vomiting, level: 4, resources: [pit, fire],
     call: {code: "024", findings: {vomiting: true}}}
  - {name: 024.exhausted, level: 4, resources: [pit, fire],
     call: {code: "024", findings: {exhausted: true}}}
  - {name: 024.dizziness, level: 4, resources: [pit, fire],
     call: {code: "024", findings: {dizziness: true}}}
  - {name: 024.co_detected, level: 5, resources: [ambulance, fire],
     call: {code: "024", findings: {co_detected: true}}}
  - name: "024.drowsy (Glasgow)"
    call: {code: "024", measures: {glasgow: 12}}
    level: 2
    resources: [ambulance, smur, fire]
  - name: "024.pregnant (terme connu)"
    call: {code: "024", findings: {pregnant_first_trimester: true}}
    level: 3
    resources: [pit, fire]
