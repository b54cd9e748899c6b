protocols:
  "028":
    label: Noyade - Accident de plongée
    ref: Manuel, protocole 028
    keywords: [noyade, noyé, noyée, plongée]
    note: Le tableau de gravité et les mots-clés manquent dans le texte transcrit.
    support:
      fire:
        when: fire_service_needed

instructions:
  diving_accident:
    text: >-
      Après une plongée avec bouteilles, la victime peut aller directement dans un centre hyperbare.
    when: {code: "028"}
    ref: Manuel, protocole 028, 3

advice:
  still_in_the_water:
    step: freeing
    text: >-
      Si elle est dans l'eau, sortez-la à l'aide d'un objet, sans prendre de risque. Ne la quittez
      pas des yeux, et suivez-la depuis la rive pour guider les pompiers.
    when: {code: "028"}
    ref: Manuel, protocole 028, 4
  out_of_the_water:
    step: care
    text: >-
      Hors de l'eau, déshabillez-la, séchez-la, isolez-la du sol et réchauffez-la doucement sous une
      couverture.
    when: {code: "028"}
    except_when: cpr_or_death
    ref: Manuel, protocole 028, 4

examples:
  - {name: "028 : sans tableau, une ambulance part", verdict: reflex, resources: [ambulance],
     call: {code: "028", findings: {speaks: true}}}
  - {name: "028 : sans tableau, le bilan vital s'applique", level: 1, resources: [ambulance, smur],
     call: {code: "028", findings: {speaks: false, breathes: false}}}
  - {name: "028 : victime à sortir de l'eau", verdict: reflex, resources: [ambulance, fire],
     call: {code: "028", findings: {fire_service_needed: true}}}
