protocols:
  "039":
    label: Problème cardiaque (autre que douleur thoracique)
    ref: Manuel, protocole 039
    keywords: [cœur, insuffisance cardiaque]
    see_also: ["008", "010", "011"]
    borrows: ["011"]
    note: >-
      Le tableau de gravité et les mots-clés manquent dans le texte transcrit. Le protocole fait
      compléter l'interrogatoire avec le 011, dont le tableau est appliqué, par interprétation.

advice:
  calm_and_air:
    step: care
    text: Gardez la personne au calme, dans une pièce aérée.
    when: {code: "039"}
    except_when: cpr_or_death
    ref: Manuel, protocole 039, 4

examples:
  - {name: "039 : sans tableau, une ambulance part", verdict: reflex, resources: [ambulance],
     call: {code: "039", findings: {speaks: true}}}
  - name: "039 : une douleur thoracique avec syncope a le niveau du 011"
    call: {code: "039", findings: {chest_pain: true, brief_unconsciousness: true}}
    level: 1
    grounds: [011.shock_signs]
