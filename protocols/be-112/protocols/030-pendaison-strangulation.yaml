protocols:
  "030":
    label: Pendaison et strangulation
    ref: Manuel, protocole 030
    keywords: [pendaison, suicide, pendu, corde, tentative, arbre, poutre, strangulation]
    tables:
      main:
        criteria:
          still_hanging: 1
          hanging_or_strangulation:
            level: 2
            when: {code: "030"}
            basis: interpretation
            note: L'acte est à lui seul un critère de gravité, quel que soit l'état de la victime.
    support:
      fire:
        levels: [1, 2]
        note: >-
          La case des pompiers peut couvrir le niveau 1 seul, ou les deux ; les deux sont retenus.
      police:
        when: {any: [in_public, police_requested]}

findings:
  still_hanging: {question: "Est-elle toujours pendue ?", ref: "Manuel, 030"}

advice:
  cut_down:
    step: freeing
    text: >-
      Si elle est pendue, coupez le lien ailleurs qu'au nœud et retenez sa chute, tête et cou dans
      l'axe du corps. Si c'est impossible, soulevez-la jusqu'à l'arrivée des secours. Desserrez ce
      qui l'étrangle, si c'est sans risque.
    when: {any: [{code: "030"}, still_hanging]}
    ref: Manuel, protocole 030, 4
  stay_lying:
    step: position
    text: >-
      Si elle est consciente, gardez-la couchée, ou à demi assise si elle respire mal, et restez
      près d'elle.
    when: {all: [{code: "030"}, awake]}
    ref: Manuel, protocole 030, 4

examples:
  - {name: 030.still_hanging, level: 1, resources: [ambulance, smur, fire],
     call: {code: "030", findings: {still_hanging: true}}}
  - {name: 030.hanging_or_strangulation, level: 2, resources: [ambulance, smur, fire],
     call: {code: "030", findings: {speaks: true}}}
  - name: "030 : dans un lieu public, la police vient toujours"
    call:
      code: "030"
      place: public_place
      findings: {still_hanging: true}
    level: 1
    resources: [ambulance, smur, fire, police]
