protocols:
  "031":
    label: Problème psychiatrique
    ref: Manuel, protocole 031
    keywords: [psychiatrie, suicide, crise d'angoisse]
    see_also: ["007", "014", "020", "022", "023", "024", "028", "030"]
    note: Le tableau de gravité et les mots-clés manquent dans le texte transcrit.

instructions:
  suicide_risk:
    text: >-
      Craignez un passage à l'acte si le patient est décidé et a de quoi se tuer, s'il récidive ou
      refuse l'aide, et chez l'adolescent. Méfiez-vous d'un revirement soudain.
    when: {code: "031"}
    ref: Manuel, protocole 031, théorie
  keep_talking:
    text: >-
      Si le patient est seul, gardez-le en ligne : dites-lui qu'il est entendu et que les secours
      arrivent.
    when: {code: "031"}
    ref: Manuel, protocole 031, 4

advice:
  stay_close:
    step: care
    text: >-
      Restez près de la personne et parlez-lui, sans vous mettre en danger. Si elle est angoissée,
      mettez-la au calme et faites-la respirer lentement et à fond.
    when: {code: "031"}
    except_when: unconscious_or_worse
    ref: Manuel, protocole 031, 4

examples:
  - {name: "031 : sans tableau, une ambulance part", verdict: reflex, resources: [ambulance],
     call: {code: "031", findings: {speaks: true}}}
