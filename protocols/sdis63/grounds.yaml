# Annexe 1 repeats the national grounds, which are inherited. These are the département's own.

grounds:
  public_road:
    when: {all: [{place: public_road}, {not: merely_staggering}]}
    ref: Procédure 63, §1 et §7
    note: L'ivresse sur la voie publique fait partir un VSAV, sauf le cas remis aux forces de l'ordre.
  public_place:
    label: Lieu public
    kind: place
    when: {place: public_place}
    ref: Procédure 63, §1 et annexe 2
    note: >-
      Absent de l'annexe 1, présent au §1 et à l'annexe 2 ; retenu parce qu'il envoie les secours,
      même en zone protégée.
  erp:
    label: Établissement recevant du public
    kind: place
    keywords: [ERP]
    when: {place: erp}
    ref: Procédure 63, §1 et annexe 1, par convention SDIS/SAMU
    note: La convention ne fait pas d'exception pour les zones protégées.

  intoxication:
    label: Intoxication
    kind: circumstance
    when: {all: [{complaint: intoxication}, {not: {complaint: suicide_attempt}}]}
    advice: [carbon_monoxide]
    ref: Procédure 63, §1
    basis: interpretation
    note: >-
      Le §1 retient toute intoxication, l'annexe 1 seulement l'intoxication collective : le §1 est
      suivi. L'annexe 3 renvoie expressément à la régulation la tentative de suicide médicamenteuse
      sans détresse vitale : elle suit donc son arbre.

  crush:
    note: >-
      La Procédure 63 dit « écrasement de membre » sans condition (§1, annexe 1), et son logigramme
      manque : l'arbre national est suivi.
  severe_burn:
    note: >-
      La Procédure 63 dit « brûlure » (§1, annexe 1), puis « brûlure grave » avec des questions
      (annexe 3) : l'arbre national est suivi, et complété par la question de la surface.
  imminent_childbirth:
    note: >-
      La Procédure 63 dit « accouchement » (§1), puis « imminent ou en cours » (annexe 1) : l'arbre
      est suivi.
  imminent_suicide:
    note: >-
      La Procédure 63 dit « tentative de suicide » (§1), puis « avec risque imminent » (annexe 1) :
      l'arbre est suivi.

  burn_larger_than_hand:
    label: Brûlure plus grande que la main de la victime
    kind: clinical
    when: burn_larger_than_hand
    advice: [protect_bystanders, cool_burn]
    ref: Procédure 63, annexe 3, Brûlure grave
    basis: interpretation
    note: Le logigramme manque dans le texte disponible ; un oui à sa question envoie les secours.
  open_fracture:
    label: Fracture ouverte
    kind: clinical
    when: open_fracture
    advice: [do_not_move]
    ref: Procédure 63, annexe 3, Traumatologie
  fracture_immobilising:
    label: Fracture qui empêche de bouger
    kind: clinical
    keywords: [fémur, bassin, rachis, tibia]
    when: fracture_immobilising
    advice: [do_not_move]
    ref: Procédure 63, annexe 3, Traumatologie
  fracture_vulnerable_person:
    label: Fracture chez une personne vulnérable
    kind: clinical
    when: fracture_vulnerable_person
    advice: [do_not_move]
    ref: Procédure 63, annexe 3, Traumatologie
    note: Le texte ne fixe pas d'âge ; c'est l'opérateur qui qualifie la personne de vulnérable.
  serious_wound:
    label: Plaie ou blessure grave
    kind: clinical
    when: serious_wound
    advice: [press_on_wound]
    ref: Procédure 63, annexe 3, Traumatologie
    note: >-
      Le §1 dit « rixe ou accident avec plaie » ; les annexes précisent par arme (annexe 1) ou grave
      (annexe 3).
  trauma_with_impaired_consciousness:
    label: Traumatisme avec trouble de la conscience
    kind: clinical
    when: trauma_with_impaired_consciousness
    also_when:
      all:
        - {any: [{complaint: [trauma, fall]}, traumatic]}
        - {any: [{not: obeys_commands}, {not: reacts_to_pain}, drowsy]}
    advice: [do_not_move]
    ref: Procédure 63, annexe 3, Altération de la conscience
    basis: interpretation
    note: >-
      Le texte renvoie aux réponses rouges ou jaunes d'un logigramme absent ; tout trouble de la
      conscience après un traumatisme, même seulement probable, est retenu.
  no_first_aid_on_site:
    label: Lieu de travail sans secouriste capable de prendre en charge
    when: {all: [{place: workplace}, no_first_aid_on_site]}
    ref: Procédure 63, annexe 3, Traumatologie et Malaises, dans le cadre du travail
    note: Le §2 fait réguler les appels du lieu de travail ; l'annexe 3, qui envoie, l'emporte.

# The operator is reminded of these by an instruction. Left out, they keep no verdict open.
findings:
  burn_larger_than_hand:
    question: La brûlure est-elle plus grande que la main de la victime ?
    volunteered: true
    ref: Procédure 63, annexe 3, Brûlure grave
  open_fracture:
    question: La fracture est-elle ouverte ?
    volunteered: true
    ref: Procédure 63, annexe 3, Traumatologie
  fracture_immobilising:
    question: Une fracture l'empêche-t-elle de se déplacer (fémur, bassin, colonne, jambe) ?
    volunteered: true
    ref: Procédure 63, annexe 3, Traumatologie
  fracture_vulnerable_person:
    question: S'agit-il d'une fracture chez un mineur, une personne âgée ou handicapée ?
    volunteered: true
    ref: Procédure 63, annexe 3, Traumatologie
  serious_wound:
    question: La plaie ou la blessure est-elle décrite comme grave ?
    volunteered: true
    ref: Procédure 63, annexe 3, Traumatologie
  trauma_with_impaired_consciousness:
    question: Sa conscience est-elle troublée après un choc, certain ou très probable ?
    volunteered: true
    ref: Procédure 63, annexe 3, Altération de la conscience
  no_first_aid_on_site:
    question: L'entreprise est-elle sans infirmerie ni secouriste capable de s'en occuper ?
    volunteered: true
    ref: Procédure 63, annexe 3, Traumatologie et Malaises, dans le cadre du travail
  staggering_incoherent:
    question: La personne titube-t-elle en tenant des propos sans suite ?
    volunteered: true
    ref: Procédure 63, §7

advice:
  pressure:
    text: >-
      Appuyez là où ça saigne, sans relâcher et sans toucher le sang, et levez le membre. S'il saigne
      toujours, posez un garrot sur ce membre.
    ref: Procédure 63, annexe 3, Hémorragie sévère
  cool_burn:
    text: >-
      Si la brûlure est peu étendue, faites couler dessus de l'eau propre et rien d'autre, froide
      mais pas glacée, sans dépasser 10 minutes.
    ref: Procédure 63, annexe 3, Brûlure grave
