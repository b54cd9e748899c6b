protocols:
  "039":
    label: Problème cardiaque (autre que douleur thoracique)
    ref: Manuel, protocole 039
    keywords: [cœur, insuffisance cardiaque]
    see_also: ["008", "010", "011"]
    note: Le tableau de gravité et les mots-clés manquent dans le texte transcrit.

advice:
  calm_and_air:
    text: Gardez la personne au calme, dans une pièce aérée.
    when: {code: "039"}
    ref: Manuel, protocole 039, 4

examples:
  - {name: "039 : sans tableau, une ambulance part", verdict: reflex, resources: [ambulance],
     call: {code: "039", findings: {speaks: true}}}
