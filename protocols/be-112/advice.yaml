# What the caller and the operator are told in any call, or under several protocols.
# Advice with no `step` is the general kind, read after that of the protocol.

conditions:
  needs_cpr:
    all:
      - {unless: {any: [charred, decapitated, putrefied]}}
      - any:
          - {ground: cardiac_arrest}
          - no_sign_of_life
          - {all: [respiratory_arrest, {any: [{unless: speaks}, known_unconscious]}]}
  certain_death: {any: [expected_death, charred, decapitated, putrefied]}
  cpr_or_death: {any: [needs_cpr, certain_death]}
  known_unconscious:
    any:
      - {ground: altered_consciousness}
      - unconscious
      - {all: [comatose, {unless: speaks}]}
      - {all: [{code: "019"}, {unless: {any: [obeys_commands, reacts_to_pain, brief_unconsciousness]}}]}
  unconscious_or_worse: {any: [known_unconscious, cpr_or_death]}
  seizing: {any: [{code: "015"}, convulsions, convulsing_now]}
  needs_moving: {any: [unconscious_or_worse, seizing]}
  awake: {unless: {any: [{not: speaks}, comatose, needs_moving]}}
  apparent_death: {all: [{code: "003"}, {unless: {any: [breathes, cpr_or_death]}}]}

advice:
  danger_first:
    step: safety
    text: N'agissez qu'une fois le danger écarté.
    when:
      all:
        - {verdict: reflex}
        - {any: [{not: {has: code}}, {code: ["007", "018", "023", "028", "031", "033", "034"]}]}
    except_when: {any: [cpr_or_death, may_be_choking]}
    ref: Manuel, instructions générales, 3
    note: Donné là où un danger est possible et où le protocole n'a pas sa propre consigne.
  stay_safe:
    step: safety
    text: Ne vous mettez pas en danger, et attendez les secours.
    when: {verdict: reflex}
    last_resort: true
    ref: Manuel, instructions générales, 3
  check_response:
    step: resuscitation
    text: >-
      Allez près de la personne, sans raccrocher. Appelez-la fort et secouez doucement ses épaules.
      Si elle ne réagit pas, basculez sa tête en arrière, menton levé, et guettez sa respiration
      pendant 10 secondes.
    when: apparent_death
    except_when: {age: {under: 1}}
    ref: Manuel, protocole 003, Phone CPR
  check_response_of_infant:
    step: resuscitation
    text: >-
      Allez près du bébé, sans raccrocher. Les gestes sont différents de ceux de l'adulte :
      appelez-le, et guettez sa respiration pendant 10 secondes.
    when: {all: [apparent_death, {age: {under: 1}}]}
    ref: Manuel, protocole 003, Phone CPR
    basis: interpretation
    note: Le texte ne décrit que l'adulte ; ni la secousse ni la bascule de la tête ne sont reprises.
  cpr:
    step: resuscitation
    text: >-
      Si elle ne réagit pas et ne respire pas normalement, couchez-la sur le dos, par terre. Faites
      le massage cardiaque : mains l'une sur l'autre au milieu de la poitrine, bras tendus, appuyez
      vite et fort, de 5 cm, en comptant. Continuez jusqu'à l'arrivée des secours ; je reste en
      ligne. Pour un bébé, les gestes sont différents.
    when: needs_cpr
    except_when: {age: {under: 1}}
    ref: Manuel, protocole 003, Phone CPR
    note: >-
      Le manuel ne réanime pas un décès prévu. Le conseil est pourtant donné si l'appel dit aussi
      que la personne ne respire pas, comme le niveau 1 ; c'est à l'opérateur d'y renoncer.
  cpr_of_infant:
    step: resuscitation
    text: >-
      Si le bébé ne réagit pas et ne respire pas normalement, couchez-le sur le dos et commencez le
      massage cardiaque. Chez un nourrisson, les gestes sont différents de ceux de l'adulte ; je
      reste en ligne.
    when: {all: [needs_cpr, {age: {under: 1}}]}
    ref: Manuel, protocole 003, Phone CPR
    basis: interpretation
    note: Le texte ne décrit que les gestes de l'adulte, qui ne sont pas donnés pour un bébé.
  defibrillator:
    step: resuscitation
    text: >-
      S'il y a un défibrillateur tout près, allumez-le, dénudez et séchez la poitrine, puis faites ce
      qu'il dit. Ne l'utilisez ni dans l'eau ni près d'un gaz ou d'un carburant.
    when: {any: [needs_cpr, {code: "037"}]}
    except_when: {all: [breathes, {unless: needs_cpr}]}
    ref: Manuel, protocoles 003 et 037, 4
  seizure:
    step: position
    text: >-
      Pendant une crise, amortissez la chute et écartez ce qui peut blesser. Ne retenez pas ses
      mouvements et ne mettez rien dans sa bouche. Ensuite, couchez la personne sur le côté ; le
      réveil peut être lent.
    when: seizing
    except_when: cpr_or_death
    ref: Manuel, protocoles 015 et 035, 4
  recovery_position:
    step: position
    text: >-
      Si elle est inconsciente et respire normalement, tournez-la doucement sur le côté par l'épaule
      et la hanche, genou du dessus plié, tête en arrière et sans coussin (PLS). Une femme enceinte
      de plus de six mois se couche sur le côté gauche.
    when: known_unconscious
    except_when: {any: [cpr_or_death, convulsing_now, {age: {under: 1}}]}
    ref: Manuel, protocole 019, 4
  recovery_position_of_infant:
    step: position
    text: >-
      Si le bébé est inconscient et respire normalement, couchez-le sur le côté (PLS). Chez un
      nourrisson, les gestes sont différents de ceux de l'adulte ; je reste en ligne.
    when: {all: [known_unconscious, {age: {under: 1}}]}
    except_when: {any: [cpr_or_death, convulsing_now]}
    ref: Manuel, protocole 035, 4
    basis: interpretation
  half_sitting:
    step: position
    text: >-
      Si elle est consciente, n'est pas pâle et n'est pas blessée au dos, relevez son buste à 45°
      avec des coussins.
    when: {all: [{any: [{code: ["004", "014", "028"]}, {all: [{code: "039"}, dyspnoea]}]}, awake]}
    ref: Manuel, protocole 004, 4
  own_safety:
    step: safety
    text: Mettez-vous à l'abri avant tout.
    when: {any: [{code: ["002", "005"]}, weapon_present, danger_to_others]}
    ref: Manuel, protocoles 002 et 005, 4
  pressure:
    step: care
    text: >-
      Si une plaie saigne, appuyez fort dessus avec un linge propre plié, et levez le membre s'il
      n'est pas cassé. Quand le linge est trempé, ajoutez-en un par-dessus sans l'enlever.
    when:
      any:
        - {code: ["001", "002", "005", "007", "033", "034"]}
        - {all: [{code: "017"}, {any: [wound_described, {unless: {not: traumatic}}]}]}
        - heavy_bleeding
    except_when: certain_death
    ref: Manuel, protocole 017, 4
  lie_down:
    step: position
    text: Allongez la personne.
    when:
      all: [{code: ["017", "033"]}, {any: [limb_severed, hand_or_foot_severed, digit_severed]}, awake]
    ref: Manuel, protocole 033, 4
  severed_part:
    step: care
    text: >-
      Comprimez le moignon. Mettez la partie coupée dans un linge propre, puis dans un sac bien
      fermé, et ce sac dans de l'eau glacée. Elle ne doit pas toucher la glace.
    when: {any: [limb_severed, hand_or_foot_severed, digit_severed]}
    except_when: cpr_or_death
    ref: Manuel, protocoles 017 et 033, 4
  open_the_door:
    step: care
    text: Si vous appelez pour vous-même, ouvrez dès maintenant la porte d'entrée.
    when: {code: ["020", "022", "023"]}
    except_when: {any: [{not: speaks}, unconscious_or_worse]}
    ref: Manuel, protocoles 020, 022 et 023, 4
  keep_the_packaging:
    step: care
    text: Gardez pour les secours les produits et leurs emballages, même vides.
    when: {code: ["022", "023"]}
    except_when: cpr_or_death
    ref: Manuel, protocoles 022 et 023, 4
  while_waiting:
    text: Gardez la personne au calme et au repos. Surveillez sa conscience et sa respiration.
    when: {verdict: reflex}
    except_when: cpr_or_death
    ref: Manuel, instructions générales, 3
  cover_and_fast:
    text: Couvrez-la, et ne lui donnez rien à boire ni à manger.
    when:
      all:
        - {verdict: reflex}
        - any:
            - {not: {code: ["009", "035", "036"]}}
            - {all: [{code: "009"}, {any: [impaired_consciousness, comatose, needs_moving]}]}
    except_when: cpr_or_death
    ref: Manuel, instructions générales, 3
    note: Pas donné là où le protocole fait boire ou refroidir.
  call_back:
    text: Rappelez le 112 si son état change.
    when: {verdict: [reflex, refer]}
    except_when: cpr_or_death
    ref: Manuel, instructions générales, 3

instructions:
  ask_if_able:
    text: Avant de guider un geste, demandez à l'appelant s'il s'en sent capable.
    when: {any: [needs_cpr, {code: ["029", "030"]}]}
    ref: Manuel, pre arrival instructions, 2
  infant_procedure:
    text: >-
      Bébé de moins d'un an : le manuel ne décrit que les gestes de l'adulte. Guidez l'appelant avec
      la procédure pédiatrique de votre centre.
    when: {all: [{any: [needs_cpr, known_unconscious, may_be_choking]}, {age: {under: 1}}]}
    basis: local_default
  consider_smur:
    text: Si le SMUR n'est pas déjà proposé, envisagez-le selon le reste du bilan.
    when:
      all:
        - ground:
            [semi_conscious, heavy_bleeding, weak_pulse, abnormal_pulse, dizzy_upright, pallor,
             sweating, agitated]
        - {unless: {ground: [cardiac_arrest, respiratory_arrest, altered_consciousness]}}
    ref: Manuel, bilan des fonctions vitales, 1 et 3
  smur_for_pain:
    text: Si aucun PIT n'est disponible pour traiter la douleur, envisagez le SMUR.
    when: {ground: severe_pain}
    ref: Manuel, instructions générales, 1.6
  pit_for_pain:
    text: Si l'ambulance doit partir seule, envisagez un PIT pour la douleur.
    when: {all: [{ground: bearable_pain}, {not: severe_pain}]}
    ref: Manuel, instructions générales, 1.6
  call_again:
    text: Faites garder la ligne libre et rappelez au plus vite pour en savoir plus.
    when: {any: [operator_doubt, caller_uncooperative, caller_not_with_victim]}
    ref: Manuel, instructions générales, 1.7 et 5
  doctor_on_scene:
    text: >-
      Parlez au médecin et demandez-lui s'il faut médicaliser. Suivez son avis s'il attend les
      secours ; sinon, envoyez le plus élevé de sa demande et du protocole.
    when: doctor_on_scene
    ref: Manuel, instructions générales, 2
  guide_the_crews:
    text: Demandez que quelqu'un guide les secours dès l'entrée du site.
    when: {all: [{verdict: reflex}, {place: workplace}]}
    ref: Manuel, instructions générales, 5
  which_product:
    text: Faites préciser le produit, son dosage, la quantité et l'heure de la prise.
    when: {code: ["022", "023"]}
    ref: Manuel, protocoles 022 et 023, 3
  no_prescription:
    text: >-
      Ne conseillez aucun médicament. Adressez l'appelant à son médecin, ou au médecin de garde.
    when: {verdict: refer}
    ref: Manuel, instructions générales, 4
  distant_smur:
    text: >-
      Si le SMUR ou le PIT est bien plus loin que l'hôpital, choisissez entre partir sans attendre,
      l'attendre sur place et faire jonction en route.
    ref: Manuel, instructions générales, 5

examples:
  - name: Un arrêt cardiaque fait masser, sans PLS
    call: {findings: {speaks: false, breathes: false, obeys_commands: false, reacts_to_pain: false}}
    says: [milieu de la poitrine, défibrillateur]
    never_says: [PLS]
  - name: Une personne inconsciente qui respire est mise en PLS
    call:
      code: "004"
      findings: {speaks: false, breathes: true, obeys_commands: false, reacts_to_pain: false}
    says: [PLS]
    never_says: [milieu de la poitrine, relevez son buste]
  - name: Une mort apparente se vérifie d'abord
    call: {code: "003"}
    verdict: undetermined
    says: [10 secondes]
  - name: Un corps en décomposition ne se masse pas
    call: {code: "003", findings: {speaks: false, breathes: false, putrefied: true}}
    never_says: [milieu de la poitrine]
  - name: Du sucre pour un diabétique bien éveillé
    call: {code: "009", findings: {speaks: true, hypoglycaemia: true}}
    level: 5
    says: [boisson sucrée]
    never_says: [rien à boire]
  - name: Pas de sucre pour un diabétique somnolent
    call: {code: "009", findings: {speaks: true, hypoglycaemia: true, drowsy: true}}
    never_says: [boisson sucrée]
  - name: Un médecin sur un lieu de travail
    call: {place: workplace, findings: {pallor: true, doctor_on_scene: true}}
    says: [Parlez au médecin, guide les secours]
  - name: "Un noyé sans signe de vie se masse"
    call: {code: "028", findings: {no_sign_of_life: true}}
    says: [milieu de la poitrine]
    never_says: [relevez son buste]
  - name: "On ne fait pas asseoir qui ne respire pas"
    call: {code: "010", findings: {breathes: false}}
    says: [milieu de la poitrine]
    never_says: [Faites asseoir]
  - name: "Un coma diabétique est mis en PLS, à jeun"
    call: {code: "009", findings: {hypoglycaemic_coma: true}}
    says: [PLS, rien à boire]
  - name: "Toute hémorragie se comprime"
    call: {code: "018", findings: {bleeding_described_severe: true}}
    says: [appuyez fort]
  - name: "Une plaie décrite se comprime"
    call: {code: "017", findings: {simple_wound: true, no_other_sign: true}}
    says: [appuyez fort]
  - name: Un bébé en arrêt ne reçoit pas les gestes de l'adulte
    call: {age: 0.5, findings: {speaks: false, breathes: false}}
    says: [massage cardiaque, différents de ceux de l'adulte]
    never_says: [5 cm]
  - name: On ne secoue pas un bébé
    call: {code: "003", age: 0.5}
    says: [10 secondes]
    never_says: [secouez]
  - name: Un bébé inconscient qui respire
    call: {age: 0.5, findings: {speaks: false, breathes: true, reacts_to_pain: false}}
    says: [PLS, nourrisson]
    ask: [obeys_commands, code, noisy_breathing]
  - name: Un bruit chez une personne inconsciente fait chercher des gasps
    call:
      findings:
        {speaks: false, breathes: true, obeys_commands: false, reacts_to_pain: false,
         noisy_breathing: true}
    ask: [code, gasping]
  - name: Un membre sectionné
    call: {code: "033", findings: {speaks: true, limb_severed: true}}
    says: [Allongez, moignon]
  - name: Un Glasgow impossible ne compte pas
    call: {measures: {glasgow: 0}}
    verdict: undetermined
    ignored: [measures.glasgow]
