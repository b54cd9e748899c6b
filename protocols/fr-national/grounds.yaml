grounds:
  cardiac_arrest:
    label: Arrêt cardiaque, mort subite
    kind: clinical
    keywords: [ACR, arrêt cardiaque, massage cardiaque, ne respire pas, ne respire plus]
    vital: true
    when: {all: [{not: speaks}, {not: breathes}]}
    also_when: {all: [{not: speaks}, gasping, {unless: {any: [obeys_commands, reacts_to_pain]}}]}
    advice: [cpr, defibrillator]
    ref: Instruction 2016/399, III, Arrêt cardiaque
    note: Une respiration agonique compte comme une absence de respiration, par interprétation.

  altered_consciousness:
    label: Altération de la conscience
    kind: clinical
    keywords: [inconscient, inconsciente, coma]
    vital: true
    when: {all: [{not: speaks}, {not: obeys_commands}, {not: reacts_to_pain}]}
    advice: [carbon_monoxide]
    ref: Instruction 2016/399, III, Altération de la conscience

  respiratory_distress:
    label: Détresse respiratoire
    kind: clinical
    complaint: breathing
    when:
      any:
        - {not: breathes}
        - breathless_speech
        - choking
        - noisy_breathing
        - {all: [{complaint: breathing}, {any: [sweating, drowsy]}]}
    also_when: gasping
    ref: Instruction 2016/399, III, Détresse respiratoire
    note: >-
      Ne pas respirer n'est pas dans cet arbre ; c'est retenu comme la pire des détresses
      respiratoires. Sueurs et somnolence ne comptent que si l'appel porte sur la respiration.

  severe_bleeding:
    label: Hémorragie sévère
    kind: clinical
    complaint: bleeding
    when:
      any:
        - {all: [bleeding_described_severe, traumatic]}
        - {not: bleeding_stops_with_pressure}
    advice: [pressure]
    ref: Instruction 2016/399, III, Hémorragie sévère

  crush:
    label: Écrasement de membre ou du tronc
    kind: clinical
    complaint: crush
    when: {not: can_free_self}
    advice: [clear_face_and_chest]
    ref: Instruction 2016/399, III, Écrasement de membre ou du tronc

  severe_burn:
    label: Brûlure
    kind: clinical
    complaint: burn
    when: {any: [burn_face_or_neck, burn_trunk, burn_several_limbs]}
    advice: [protect_bystanders, cool_burn]
    ref: Instruction 2016/399, III, Brûlure

  imminent_childbirth:
    label: Accouchement imminent ou en cours
    kind: clinical
    complaint: childbirth
    when:
      any: [baby_visible, urge_to_push, contractions_painful_or_close, heavy_bleeding_in_labour]
    advice: [nothing_by_mouth, let_birth_happen]
    ref: Instruction 2016/399, III, Accouchement imminent ou en cours

  imminent_suicide:
    label: Tentative de suicide avec risque imminent
    kind: clinical
    complaint: suicide_attempt
    when: {any: [violent_means, isolated_with_lethal_means, overdose_with_distress]}
    advice: [unhang, leave_weapons, toxic_gas]
    ref: Instruction 2016/399, III, Tentative de suicide

  # These have no tree: the operator states them.
  severed_limb:
    label: Section complète de membre ou de doigt
    kind: clinical
    keywords: [amputation, doigt coupé]
    advice: [press_on_wound, keep_severed_part]
    ref: Instruction 2016/399, III, fiche chapeau, 1 c
  burial:
    label: Ensevelissement
    kind: clinical
    keywords: [enseveli, avalanche, éboulement]
    ref: Instruction 2016/399, III, fiche chapeau, 1 c
  drowning:
    label: Noyade
    kind: circumstance
    keywords: [noyé, noyée]
    advice: [reach_from_the_bank, dry_and_cover]
    ref: Annexe I du référentiel, circonstances particulières
  hanging:
    label: Pendaison
    kind: circumstance
    keywords: [pendu, pendue]
    advice: [unhang]
    ref: Annexe I du référentiel, circonstances particulières
  electrical_injury:
    label: Électrisation, foudroiement
    kind: circumstance
    keywords: [électrisation, électrocution, électrocuté, foudre, foudroiement]
    advice: [cut_the_current]
    ref: Annexe I du référentiel, circonstances particulières
  on_ground_after_fall:
    label: Personne restée à terre après une chute
    kind: circumstance
    advice: [do_not_move]
    ref: Annexe I du référentiel, circonstances particulières
  weapon_wound:
    label: Plaie par arme à feu ou arme blanche
    kind: circumstance
    keywords: [rixe, couteau, balle]
    advice: [take_cover, press_on_wound]
    ref: Annexe I du référentiel, circonstances particulières
  road_accident:
    label: Accident de circulation avec victime
    kind: circumstance
    keywords: [AVP, voiture, collision]
    advice: [mark_the_scene, leave_in_vehicle]
    ref: Annexe I du référentiel, circonstances particulières
  fire_or_explosion:
    label: Incendie ou explosion avec victime
    kind: circumstance
    keywords: [feu]
    advice: [out_of_the_smoke]
    ref: Annexe I du référentiel, circonstances particulières
  collective_intoxication:
    label: Intoxication collective
    kind: circumstance
    ref: Annexe I du référentiel, circonstances particulières
  mass_casualty:
    label: Nombreuses victimes
    kind: circumstance
    keywords: [NOVI]
    also_when: {victims: {at_least: 5}}
    ref: Annexe I du référentiel, circonstances particulières
    note: Le texte ne fixe pas de nombre. Cinq est un choix local, le « beaucoup » du Hub Santé.

  public_road:
    label: Voie publique
    kind: place
    when: {all: [{place: public_road}, {not: mere_drunkenness}]}
    ref: Instruction 2016/399, IV-1

  unprotected_public_place:
    label: Lieu public ou ERP, hors zone protégée
    kind: place
    when: {all: [{place: [public_place, erp]}, {not: protected_zone}, {not: mere_drunkenness}]}
    ref: Instruction 2016/399, IV-2
    note: >-
      Le texte propose cet ajout aux départements sans l'imposer ; il est retenu parce qu'il envoie
      les secours. L'ivresse seule est écartée en tout lieu (IV-1).

  operator_doubt:
    label: Doute de l'opérateur
    when: operator_doubt
    basis: local_default
