protocols:
  "025":
    label: Céphalée
    ref: Manuel, protocole 025
    keywords: [céphalée, migraine]
    note: Le tableau de gravité et les mots-clés manquent dans le texte transcrit.

instructions:
  migraine:
    text: >-
      Un migraineux qui appelle le 112 a épuisé ses traitements : sa douleur peut être tenue pour
      maximale.
    when: {code: "025"}
    ref: Manuel, protocole 025, théorie

examples:
  - {name: "025 : sans tableau, une ambulance part", verdict: reflex, resources: [ambulance],
     call: {code: "025", findings: {speaks: true}}}
  - {name: "025 : sans tableau, l'échelle de la douleur s'applique", level: 4, resources: [pit],
     call: {code: "025", findings: {speaks: true}, measures: {pain: 3}}}
