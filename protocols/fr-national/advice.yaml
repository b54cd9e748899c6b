advice:
  cpr:
    text: Commencez tout de suite la réanimation, par le massage cardiaque.
    ref: Instruction 2016/399, III, Arrêt cardiaque, 3
  defibrillator:
    text: Faites chercher un défibrillateur et utilisez-le dès qu'il est là.
    ref: Instruction 2016/399, III, Arrêt cardiaque, 3
  recovery_position:
    text: Couchez la personne sur le côté (PLS) et vérifiez sans cesse qu'elle respire.
    when: {all: [{ground: altered_consciousness}, {not: not_breathing}]}
    ref: Instruction 2016/399, III, Altération de la conscience, 3
    note: Pas donné quand la personne ne respire pas, car il contredirait le massage cardiaque.
  carbon_monoxide:
    text: >-
      Dans un local fermé, et plus encore si plusieurs personnes vont mal, pensez au monoxyde de
      carbone : protégez-vous et faites sortir tout le monde.
    ref: Instruction 2016/399, III, Altération de la conscience, 3
  sit_up:
    text: Laissez la personne choisir la position qui la soulage, assise ou à demi assise si possible.
    when:
      all:
        - {ground: respiratory_distress}
        - {not: not_breathing}
        - {not: {ground: altered_consciousness}}
    ref: Instruction 2016/399, III, Détresse respiratoire, 3
    note: Pas donné quand la personne est inconsciente ou ne respire pas.
  blocked_airway:
    text: >-
      Si elle est consciente et qu'un objet bloque complètement sa respiration, frappez d'abord dans
      le dos, cinq fois au plus. Si cela ne suffit pas, comprimez l'abdomen ; chez un nourrisson,
      une femme enceinte ou une personne obèse, comprimez le thorax.
    when: {any: [distress_before_arrest, {all: [choking, {not: {ground: altered_consciousness}}]}]}
    ref: Instruction 2016/399, III, Détresse respiratoire, 3
    note: >-
      Une obstruction totale empêche de parler et de respirer, ce que l'arbre classe en arrêt
      cardiaque. Le conseil est alors donné si la personne s'étouffe sans être dite inconsciente.
  cpr_if_collapse:
    text: Si elle perd connaissance, commencez la réanimation par le massage cardiaque.
    when: distress_before_arrest
    ref: Instruction 2016/399, III, Détresse respiratoire, 3
  pressure:
    text: >-
      Continuez d'appuyer là où ça saigne et levez le membre. S'il saigne toujours, posez un garrot
      sur ce membre.
    ref: Instruction 2016/399, III, Hémorragie sévère, 3
  clear_face_and_chest:
    text: Si c'est sans risque pour vous, libérez son nez, sa bouche et sa poitrine pour qu'elle respire.
    ref: Instruction 2016/399, III, Écrasement de membre ou du tronc, 3
  protect_bystanders:
    text: Éloignez du danger les personnes présentes.
    ref: Instruction 2016/399, III, Brûlure, 3
  cool_burn:
    text: >-
      Faites couler sur la brûlure seule une eau propre, froide mais pas glacée, sans dépasser
      10 minutes.
    ref: Instruction 2016/399, III, Brûlure, 3
  nothing_by_mouth:
    text: La mère ne doit rien boire et rien manger.
    ref: Instruction 2016/399, III, Accouchement imminent ou en cours, 3
  let_birth_happen:
    text: >-
      Si le bébé arrive, laissez faire, puis posez-le sur le ventre de sa mère. Ne tirez jamais sur
      le cordon.
    ref: Instruction 2016/399, III, Accouchement imminent ou en cours, 3
  unhang:
    text: >-
      Si la personne est pendue, décrochez-la ; si vous n'y arrivez pas, soulevez-la jusqu'à
      l'arrivée des secours.
    ref: Instruction 2016/399, III, Tentative de suicide, 3
  leave_weapons:
    text: S'il y a une arme, laissez-la où elle est.
    ref: Instruction 2016/399, III, Tentative de suicide, 3
  toxic_gas:
    text: S'il y a du gaz ou des fumées d'échappement, aérez, protégez-vous et faites sortir les témoins.
    ref: Instruction 2016/399, III, Tentative de suicide, 3

conditions:
  distress_before_arrest: {all: [{ground: respiratory_distress}, {not: {ground: cardiac_arrest}}]}
  not_breathing: {any: [{ground: cardiac_arrest}, {stated: {not: breathes}}]}

instructions:
  special_means:
    text: Ajoutez au départ les moyens spécialisés que le sinistre demande.
    when: {ground: [crush, severe_burn]}
    ref: Instruction 2016/399, III, Écrasement de membre ou du tronc et Brûlure, 2
  second_operator:
    text: Si vous guidez les gestes au téléphone, faites transférer l'appel par un collègue.
    when: {ground: [cardiac_arrest, respiratory_distress]}
    ref: Instruction 2016/399, III, Arrêt cardiaque et Détresse respiratoire, 4
