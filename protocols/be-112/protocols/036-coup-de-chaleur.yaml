protocols:
  "036":
    label: Coup de chaleur, insolation
    ref: Manuel, protocole 036
    keywords: [insolation, coup de chaleur, convulsions]
    see_also: ["015"]
    tables:
      main:
        criteria:
          unconscious: 1
          haemodynamic_instability: 1
          respiratory_distress: 1
          neurological_signs:
            level: 2
            when: {any: [impaired_consciousness, convulsions, apathetic]}
          frail:
            level: 3
            when: {any: [{age: {under: 15}}, {age: {over: 75}}, other_serious_history]}
            basis: interpretation
            note: >-
              L'enfant (jusqu'à 14 ans) et la personne âgée (plus de 75 ans) sont ceux du bilan
              circonstanciel.
          high_temperature:
            level: 3
            when: {temperature: {over: 38.5}}
            basis: interpretation
            note: Le texte ne classe rien au-dessus de 38,5 °C ; c'est le niveau juste plus grave.
          raised_temperature:
            level: 4
            when: {temperature: {at_least: 37.5}}
            basis: interpretation
            note: La hausse commence à 37,5 °C, l'état subfébrile de la théorie du 035.
          nausea: 5
          vomiting: 5
          headache: 6

findings:
  apathetic: {question: "Est-elle apathique ?", ref: "Manuel, 036"}

advice:
  cool_down:
    step: care
    text: >-
      Mettez la personne au frais, dans un courant d'air. Découvrez-la et posez sur elle des linges
      mouillés, sans l'essuyer. Ne la plongez pas dans l'eau froide.
    when: {code: "036"}
    except_when: cpr_or_death
    ref: Manuel, protocole 036, 4

examples:
  - name: 036.unconscious
    call:
      code: "036"
      findings: {speaks: false, breathes: true, obeys_commands: false, reacts_to_pain: false}
    level: 1
    resources: [ambulance, smur]
  - {name: 036.haemodynamic_instability, level: 1, resources: [ambulance, smur],
     call: {code: "036", findings: {haemodynamic_instability: true}}}
  - {name: 036.respiratory_distress, level: 1, resources: [ambulance, smur],
     call: {code: "036", findings: {chest_indrawing: true}}}
  - {name: 036.neurological_signs, level: 2, resources: [ambulance, smur],
     call: {code: "036", findings: {apathetic: true}}}
  - {name: 036.neurological_signs (convulsions), level: 2, resources: [ambulance, smur],
     call: {code: "036", findings: {convulsions: true}}}
  - {name: 036.frail, level: 3, resources: [pit],
     call: {code: "036", age: 76}}
  - {name: 036.frail (other_serious_history), level: 3, resources: [pit],
     call: {code: "036", findings: {other_serious_history: true}}}
  - {name: 036.high_temperature, level: 3, resources: [pit],
     call: {code: "036", measures: {temperature: 39}}}
  - {name: 036.raised_temperature, level: 4, resources: [pit],
     call: {code: "036", measures: {temperature: 38.5}}}
  - {name: 036.nausea, level: 5, resources: [ambulance],
     call: {code: "036", findings: {nausea: true}}}
  - {name: 036.vomiting, level: 5, resources: [ambulance],
     call: {code: "036", findings: {vomiting: true}}}
  - name: 036.headache
    call:
      code: "036"
      age: 30
      findings: {speaks: true, no_other_sign: true, headache: true}
      measures: {pain: 0, temperature: 37}
    verdict: refer
    level: 6
    resources: [general_practitioner]
  - name: "036.neurological_signs (convulsing_now)"
    call: {code: "036", findings: {convulsing_now: true}}
    level: 2
    resources: [ambulance, smur]
