protocols:
  "021":
    label: Intoxication par une drogue
    ref: Manuel, protocole 021
    keywords:
      [intoxication, overdose, cocaïne, ecstasy, crack, héroïne, amphétamines, opiacés, toxicomane,
       drogue, champignons hallucinogènes, GHB, speed]
    see_also: ["009", "031"]
    tables:
      main:
        criteria:
          unconscious: 1
          haemodynamic_instability: 1
          convulsions: 2
          cyanosis: 2
          child: 2
          chest_pain:
            level: 2
            basis: interpretation
            note: Écrit pour la cocaïne ; retenu pour toute drogue.
          large_dose_or_cocktail: 3
          sweating: 4
          agitated: 4
          hard_or_unknown_drug:
            level: 4
            basis: interpretation
            note: >-
              « Fonction vitale conservée » est lu pour toute drogue qui n'est pas dite douce, sans
              quoi les niveaux 5 et 6 seraient vides.
          soft_drug_wants_care: {level: 5, when: {all: [soft_drug, wants_care]}}
          soft_drug: 6
          anxiety: 6

findings:
  large_dose_or_cocktail:
    question: A-t-elle pris une dose forte et inhabituelle de drogue dure, ou un mélange ?
    ref: Manuel, 021
  hard_or_unknown_drug:
    question: A-t-elle pris une drogue dure, ou un produit inconnu ?
    ref: Manuel, 021
  soft_drug: {question: "A-t-elle pris une drogue douce ?", ref: "Manuel, 021"}
  wants_care: {question: "Demande-t-elle à être prise en charge ?", ref: "Manuel, 021"}

advice:
  mind_the_needles:
    step: safety
    text: "Attention aux seringues et aux aiguilles : une piqûre peut vous contaminer."
    when: {code: "021"}
    ref: Manuel, protocole 021, 4

examples:
  - name: 021.unconscious
    call:
      code: "021"
      findings: {speaks: false, breathes: true, obeys_commands: false, reacts_to_pain: false}
    level: 1
    resources: [ambulance, smur]
  - {name: 021.haemodynamic_instability, level: 1, resources: [ambulance, smur],
     call: {code: "021", findings: {haemodynamic_instability: true}}}
  - {name: 021.convulsions, level: 2, resources: [ambulance, smur],
     call: {code: "021", findings: {convulsions: true}}}
  - {name: 021.cyanosis, level: 2, resources: [ambulance, smur],
     call: {code: "021", findings: {perioral_cyanosis: true}}}
  - {name: 021.child, level: 2, resources: [ambulance, smur],
     call: {code: "021", age: 13}}
  - {name: 021.chest_pain, level: 2, resources: [ambulance, smur],
     call: {code: "021", findings: {chest_pain: true}}}
  - {name: 021.large_dose_or_cocktail, level: 3, resources: [pit],
     call: {code: "021", findings: {large_dose_or_cocktail: true}}}
  - {name: 021.sweating, level: 4, resources: [pit],
     call: {code: "021", findings: {sweating: true}}}
  - {name: 021.agitated, level: 4, resources: [pit],
     call: {code: "021", findings: {agitated: true}}}
  - {name: 021.hard_or_unknown_drug, level: 4, resources: [pit],
     call: {code: "021", findings: {hard_or_unknown_drug: true}}}
  - {name: 021.soft_drug_wants_care, level: 5, resources: [ambulance],
     call: {code: "021", findings: {soft_drug: true, wants_care: true}}}
  - name: 021.soft_drug
    call:
      code: "021"
      age: 25
      findings: {speaks: true, no_other_sign: true, soft_drug: true}
      measures: {pain: 0}
    verdict: refer
    level: 6
    resources: [general_practitioner]
  - name: 021.anxiety
    call:
      code: "021"
      age: 25
      findings: {speaks: true, no_other_sign: true, anxiety: true}
      measures: {pain: 0}
    verdict: refer
    level: 6
    resources: [general_practitioner]
