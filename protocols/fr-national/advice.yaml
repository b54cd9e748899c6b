# Read aloud by `step`, then in the order written here. Where the national text has no advice for a
# ground, that of the Belgian manual is given, as an interpretation.

conditions:
  known_unconscious: {ground: altered_consciousness}
  not_breathing: {any: [{ground: cardiac_arrest}, {stated: {not: breathes}}, gasping]}
  distress_before_arrest: {all: [{ground: respiratory_distress}, {not: {ground: cardiac_arrest}}]}
  choking_and_responding:
    all:
      - choking
      - {not: known_unconscious}
      - {any: [speaks, obeys_commands, {unless: {not: reacts_to_pain}}]}
  needs_resuscitation:
    all:
      - {any: [{ground: cardiac_arrest}, {all: [known_unconscious, not_breathing]}]}
      - {unless: choking_and_responding}
  unconscious_or_worse: {any: [known_unconscious, needs_resuscitation]}
  airway_may_be_blocked:
    any:
      - choking_and_responding
      - {all: [distress_before_arrest, {unless: {any: [speaks, {not: choking}]}}]}
  other_cause_than_gas:
    all:
      - any:
          - {place: public_road}
          - {ground: [hanging, drowning, electrical_injury, road_accident, weapon_wound]}
      - {not: {ground: [fire_or_explosion, collective_intoxication]}}

advice:
  # The caller's safety.
  cut_the_current:
    step: safety
    text: >-
      Ne touchez pas la personne tant que le courant passe. Si vous ne risquez rien, coupez le
      courant au compteur ou à l'interrupteur.
    ref: Manuel belge, protocole 014, 4
    basis: interpretation
  mark_the_scene:
    step: safety
    text: "Pensez d'abord à vous : feux de détresse, gilet fluorescent, triangle."
    ref: Manuel belge, protocole 001, 4
    basis: interpretation
  out_of_the_smoke:
    step: safety
    text: N'entrez jamais dans un bâtiment en feu. Éloignez les victimes de la fumée.
    ref: Manuel belge, protocole 006, 4
    basis: interpretation
  take_cover:
    step: safety
    text: Mettez-vous à l'abri avant tout.
    when: danger_to_others
    ref: Manuel belge, protocoles 002 et 005, 4
    basis: interpretation
  leave_weapons:
    step: safety
    text: S'il y a une arme, laissez-la où elle est.
    when: {any: [weapon_present, {ground: weapon_wound}]}
    except_when: {all: [{ground: hanging}, {not: weapon_present}, {not: {ground: weapon_wound}}]}
    ref: Instruction 2016/399, III, Tentative de suicide, 3
  toxic_gas:
    step: safety
    text: S'il y a du gaz ou des fumées d'échappement, aérez, protégez-vous et faites sortir les témoins.
    except_when: {ground: hanging}
    ref: Instruction 2016/399, III, Tentative de suicide, 3
  carbon_monoxide:
    step: safety
    text: >-
      Dans un local fermé, et plus encore si plusieurs personnes vont mal, pensez au monoxyde de
      carbone : protégez-vous et faites sortir tout le monde.
    when: {ground: collective_intoxication}
    except_when: other_cause_than_gas
    ref: Instruction 2016/399, III, Altération de la conscience, 3
    note: Pas donné dehors, ni quand une autre cause est connue, pour ne pas retarder les gestes.
  protect_bystanders:
    step: safety
    text: Éloignez du danger les personnes présentes.
    ref: Instruction 2016/399, III, Brûlure, 3
  stay_safe:
    step: safety
    text: >-
      Ne vous mettez pas en danger. Surveillez la personne si vous le pouvez, et rappelez si son
      état change.
    when: {verdict: reflex}
    last_resort: true
    ref: Instruction 2016/399, II, et Manuel belge, instructions générales, 3
    basis: interpretation
    note: Le texte veut des consignes avec tout départ réflexe, et n'en donne pas pour tous.

  # Freeing the victim.
  unhang:
    step: freeing
    text: >-
      Si la personne est pendue, décrochez-la ; si vous n'y arrivez pas, soulevez-la jusqu'à
      l'arrivée des secours.
    when: {all: [{complaint: suicide_attempt}, unconscious_or_worse, {unless: {not: violent_means}}]}
    ref: Instruction 2016/399, III, Tentative de suicide, 3
  reach_from_the_bank:
    step: freeing
    text: >-
      Si elle est encore dans l'eau, sortez-la en vous aidant d'un objet, sans prendre aucun risque.
      Ne la quittez pas des yeux.
    ref: Manuel belge, protocole 028, 4
    basis: interpretation
  clear_face_and_chest:
    step: freeing
    text: Si c'est sans risque pour vous, libérez son nez, sa bouche et sa poitrine pour qu'elle respire.
    when: {ground: burial}
    ref: Instruction 2016/399, III, Écrasement de membre ou du tronc, 3
    note: Donné aussi pour un ensevelissement, qui n'a pas de fiche.
  blocked_airway:
    step: freeing
    text: >-
      Si elle est consciente et qu'un objet bloque complètement sa respiration, frappez d'abord dans
      le dos, cinq fois au plus. Si cela ne suffit pas, comprimez l'abdomen ; chez un nourrisson,
      une femme enceinte ou une personne obèse, comprimez le thorax.
    when: airway_may_be_blocked
    except_when: {any: [unconscious_or_worse, {age: {under: 1}}]}
    ref: Instruction 2016/399, III, Détresse respiratoire, 3
    note: >-
      Une obstruction totale empêche de parler et de respirer, ce que l'arbre classe en arrêt
      cardiaque. Qui s'étouffe reçoit donc ce conseil tant qu'il n'est pas dit sans réaction.
  blocked_airway_of_infant:
    step: freeing
    text: >-
      Pour un nourrisson, les gestes sont différents de ceux de l'adulte. S'il est conscient et
      qu'un objet bloque complètement sa respiration, frappez d'abord dans le dos, cinq fois au
      plus. Si cela ne suffit pas, comprimez le thorax.
    when: {all: [airway_may_be_blocked, {age: {under: 1}}]}
    except_when: unconscious_or_worse
    ref: Instruction 2016/399, III, Détresse respiratoire, 3

  # Resuscitation.
  differs_for_an_infant:
    step: resuscitation
    text: "C'est un nourrisson : les gestes sont différents de ceux de l'adulte. Restez en ligne."
    when: {all: [{any: [unconscious_or_worse, distress_before_arrest]}, {age: {under: 1}}]}
    except_when: {all: [airway_may_be_blocked, {unless: unconscious_or_worse}]}
    ref: Instruction 2016/399, II
    basis: interpretation
    note: Le texte demande de distinguer l'enfant de l'adulte, sans décrire ses gestes.
  cpr:
    step: resuscitation
    text: Commencez tout de suite la réanimation, par le massage cardiaque.
    when: needs_resuscitation
    except_when: choking_and_responding
    ref: Instruction 2016/399, III, Arrêt cardiaque, 3
  cpr_if_collapse:
    step: resuscitation
    text: >-
      Si elle perd connaissance ou ne réagit pas, commencez la réanimation par le massage
      cardiaque.
    when: {any: [distress_before_arrest, choking_and_responding]}
    except_when: unconscious_or_worse
    ref: Instruction 2016/399, III, Détresse respiratoire, 3
  cpr_if_still_choking:
    step: resuscitation
    text: Si elle ne respire pas normalement, commencez la réanimation par le massage cardiaque.
    when: {all: [known_unconscious, choking]}
    except_when: needs_resuscitation
    ref: Instruction 2016/399, III, Détresse respiratoire, 3
    basis: interpretation
  defibrillator:
    step: resuscitation
    text: Faites chercher un défibrillateur et utilisez-le dès qu'il est là.
    when: needs_resuscitation
    except_when: choking_and_responding
    ref: Instruction 2016/399, III, Arrêt cardiaque, 3
  fetch_defibrillator:
    step: resuscitation
    text: Si quelqu'un est avec vous, envoyez-le chercher un défibrillateur.
    when: not_breathing
    except_when: needs_resuscitation
    ref: Instruction 2016/399, III, Arrêt cardiaque, 3
    basis: interpretation

  # Position.
  recovery_position:
    step: position
    text: >-
      Si elle respire normalement, couchez-la sur le côté (PLS), et vérifiez sans cesse qu'elle
      respire.
    when: known_unconscious
    except_when: not_breathing
    ref: Instruction 2016/399, III, Altération de la conscience, 3
  sit_up:
    step: position
    text: Laissez la personne choisir la position qui la soulage, assise ou à demi assise si possible.
    when: {ground: respiratory_distress}
    except_when: {any: [not_breathing, known_unconscious]}
    ref: Instruction 2016/399, III, Détresse respiratoire, 3
  leave_in_vehicle:
    step: position
    text: Ne sortez personne d'un véhicule, sauf danger immédiat comme le feu.
    except_when: {any: [unconscious_or_worse, not_breathing, choking]}
    ref: Manuel belge, protocole 001, 4
    basis: interpretation
  do_not_move:
    step: position
    text: Ne déplacez pas la personne sans nécessité.
    except_when: {any: [unconscious_or_worse, distress_before_arrest, not_breathing, choking]}
    ref: Manuel belge, protocoles 007 et 033, 4
    basis: interpretation

  # The rest.
  pressure:
    step: care
    text: >-
      Appuyez là où ça saigne, sans relâcher, et levez le membre. S'il saigne toujours, posez un
      garrot sur ce membre.
    ref: Instruction 2016/399, III, Hémorragie sévère, 3
  press_on_wound:
    step: care
    text: Si une plaie saigne, appuyez fort dessus avec un linge propre.
    except_when: {ground: severe_bleeding}
    ref: Manuel belge, protocole 017, 4
    basis: interpretation
  keep_severed_part:
    step: care
    text: >-
      Mettez la partie coupée dans un linge propre, puis dans un sac bien fermé, et ce sac au froid.
      Elle ne doit pas toucher la glace.
    except_when: needs_resuscitation
    ref: Manuel belge, protocoles 017 et 033, 4
    basis: interpretation
  cool_burn:
    step: care
    text: >-
      Faites couler sur la brûlure seule une eau propre, froide mais pas glacée, sans dépasser
      10 minutes.
    except_when: needs_resuscitation
    ref: Instruction 2016/399, III, Brûlure, 3
  dry_and_cover:
    step: care
    text: Hors de l'eau, déshabillez-la, séchez-la et couvrez-la. Ne lui donnez rien à boire.
    except_when: needs_resuscitation
    ref: Manuel belge, protocole 028, 4
    basis: interpretation
  let_birth_happen:
    step: care
    text: >-
      Si le bébé arrive, laissez faire, puis posez-le sur le ventre de sa mère. Ne tirez jamais sur
      le cordon.
    except_when: needs_resuscitation
    ref: Instruction 2016/399, III, Accouchement imminent ou en cours, 3
  nothing_by_mouth:
    step: care
    text: La mère ne doit rien boire et rien manger.
    except_when: needs_resuscitation
    ref: Instruction 2016/399, III, Accouchement imminent ou en cours, 3

instructions:
  special_means:
    text: Ajoutez au départ les moyens spécialisés que le sinistre demande.
    when: {ground: [crush, severe_burn]}
    ref: Instruction 2016/399, III, Écrasement de membre ou du tronc et Brûlure, 2
  second_operator:
    text: Si vous guidez les gestes au téléphone, faites transférer l'appel par un collègue.
    when: {ground: [cardiac_arrest, respiratory_distress]}
    ref: Instruction 2016/399, III, Arrêt cardiaque et Détresse respiratoire, 4
