protocols:
  "027":
    label: Morsure d'animal
    ref: Manuel, protocole 027
    keywords: [morsure, animal]
    note: Le tableau de gravité et les mots-clés manquent dans le texte transcrit.
    support:
      police:
        when: animal_still_threatening
      fire:
        when: animal_still_threatening
        note: Le texte dit la police « et/ou » les pompiers ; les deux sont proposés.

findings:
  animal_still_threatening:
    question: L'animal est-il toujours là, et menaçant ?
    volunteered: true
    ref: Manuel, 027

instructions:
  exotic_animal:
    text: >-
      Animal exotique (serpent, araignée, poisson) : obtenez son nom exact et demandez au Centre
      Antipoisons s'il faut médicaliser.
    when: {code: "027"}
    ref: Manuel, protocole 027, 3

advice:
  keep_from_animal:
    step: safety
    text: N'approchez pas l'animal. Enfermez-le ou éloignez la victime, si c'est sans risque.
    when: {code: "027"}
    ref: Manuel, protocole 027, 4
  wash_the_bite:
    step: care
    text: >-
      Si ça saigne, allongez la personne, levez le membre et couvrez d'un linge propre. Une plaie
      non déchiquetée, hors du visage, se rince 15 minutes puis se lave au savon.
    when: {code: "027"}
    except_when: needs_moving
    ref: Manuel, protocole 027, 4

examples:
  - {name: "027 : sans tableau, une ambulance part", verdict: reflex, resources: [ambulance],
     call: {code: "027", findings: {speaks: true}}}
  - name: "027 : un animal menaçant fait venir police et pompiers"
    call:
      code: "027"
      findings: {animal_still_threatening: true}
    verdict: reflex
    resources: [ambulance, police, fire]
  - name: "027 : quelle plaie se rince"
    call: {code: "027"}
    says: [non déchiquetée]
