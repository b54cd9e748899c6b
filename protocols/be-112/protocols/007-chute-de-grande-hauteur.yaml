protocols:
  "007":
    label: Chute de grande hauteur (> 3 m)
    ref: Manuel, protocole 007
    keywords: [chute, hauteur]
    see_also: ["017", "033", "034"]
    note: Le tableau de gravité et les mots-clés manquent dans le texte transcrit.

instructions:
  fall_height:
    text: Dès 3 mètres, soit un étage, la vie est en jeu, surtout chez l'enfant et la personne âgée.
    when: {code: "007"}
    ref: Manuel, protocole 007, théorie

advice:
  do_not_move_after_fall:
    step: position
    text: >-
      Sauf nécessité, laissez la personne couchée où elle est, tête, cou et tronc dans le même axe.
    when: {code: "007"}
    except_when: needs_moving
    ref: Manuel, protocole 007, 4

examples:
  - {name: "007 : sans tableau, une ambulance part", verdict: reflex, resources: [ambulance],
     call: {code: "007", findings: {speaks: true}}}
