# The tables that apply to every call, with or without a protocol number.

general:
  vital_functions:
    label: Bilan des fonctions vitales
    vital: true
    ref: Manuel, bilan des fonctions vitales
    basis: interpretation
    note: >-
      Ce bilan donne des moyens, pas de niveau. Le niveau est celui qui envoie ces moyens, au plus
      près de la place que les protocoles spécifiques donnent au signe. Un seul signe suffit.
    criteria:
      cardiac_arrest:
        level: 1
        when:
          any:
            - {all: [{not: speaks}, respiratory_arrest]}
            - {stated: {any: [no_sign_of_life, resuscitation_under_way]}}
        note: Une réanimation en cours est lue comme une absence de signes vitaux.
      respiratory_arrest: 1
      altered_consciousness:
        level: 1
        when: unconscious
        note: >-
          Le manuel excepte les causes réversibles (fin de crise d'épilepsie, hypoglycémie). Le
          critère le plus grave l'emporte ici ; c'est à l'opérateur de réduire les moyens. Qui ne
          parle pas et ne réagit pas est inconscient, sauf s'il est dit obéir aux ordres.
      respiratory_distress: 1
      noisy_breathing:
        level: 2
        note: Figure à la fois sous « détresse » (SMUR) et sous « dyspnée » (PIT).
      choking: {level: 2, note: "Absent de ce bilan ; lu comme une détresse, au niveau du 029."}
      breathless_child:
        level: 2
        when: {all: [dyspnoea, child]}
        note: >-
          « Âge < 14 ans » figure seul sous « détresse respiratoire ». Lu comme toute dyspnée de
          l'enfant, et non comme tout appel pour un enfant.
      haemodynamic_instability:
        level: 2
        note: >-
          Pour un choc, le bilan envoie un PIT et fait envisager le SMUR. Tous les tableaux qui
          citent l'instabilité hémodynamique envoient le SMUR.
      semi_conscious:
        level: 3
        note: Comprend toute victime qui n'est ni consciente ni inconsciente au sens du bilan.
      breathless_speech: 3
      perioral_cyanosis: 3
      heavy_bleeding: 3
      weak_pulse: 3
      abnormal_pulse: {level: 3, note: "Sans âge connu, le plus prudent des deux seuils."}
      dizzy_upright: 3
      short_of_breath: 4
      pallor: 4
      sweating: 4
      agitated: 4

  pain:
    label: Échelle de la douleur
    ref: Manuel, instructions générales, 1.6
    basis: interpretation
    note: >-
      L'échelle donne des moyens, pas de niveau. Sans douleur elle envoie encore une ambulance :
      c'est le rôle de `fallback`, sans quoi aucun niveau 6 ne serait possible.
    criteria:
      severe_pain: 4
      bearable_pain:
        level: 5
        when: {all: [some_pain, {not: {code: ["001", "013"]}}]}
        note: Les tableaux 001 et 013 adressent eux-mêmes une telle douleur au généraliste.

  unclear:
    label: Situation peu claire
    ref: Manuel, instructions générales, 1.7 et 5
    basis: interpretation
    note: Le manuel envoie une ambulance seule, ce que les tableaux font au niveau 5.
    criteria:
      operator_doubt: 5
      caller_uncooperative: 5
      caller_not_with_victim: 5

conditions:
  unconscious:
    any:
      - {all: [{not: speaks}, {not: reacts_to_pain}, {unless: obeys_commands}]}
      - {stated: {glasgow: {at_most: 8}}}
  lowered_vigilance:
    any: [drowsy, {not: obeys_commands}, {not: reacts_to_pain}, {stated: {glasgow: {at_most: 12}}}]
  semi_conscious: {any: [lowered_vigilance, {not: speaks}]}
  impaired_consciousness: {any: [unconscious, semi_conscious, confused]}
  respiratory_arrest: {any: [{not: breathes}, gasping]}
  respiratory_distress: {any: [too_breathless_to_speak, generalised_cyanosis, chest_indrawing]}
  dyspnoea: {any: [breathless_speech, short_of_breath, perioral_cyanosis]}
  breathing_trouble: {any: [respiratory_distress, noisy_breathing, dyspnoea]}
  cyanosis: {any: [generalised_cyanosis, perioral_cyanosis]}
  heavy_bleeding: {any: [bleeding_described_severe, {stated: {not: bleeding_stops_with_pressure}}]}
  abnormal_pulse:
    stated:
      any:
        - {pulse: {over: 140}}
        - {pulse: {under: 45}}
        - {all: [{pulse: {over: 120}}, {unless: {age: {under: 14}}}]}
        - {all: [{pulse: {under: 60}}, {unless: {age: {at_least: 15}}}]}
  child: {age: {under: 14}}
  severe_pain: {pain: {over: 1}}
  some_pain: {pain: {over: 0}}
  comatose:
    any: [first_coma, hypoglycaemic_coma, repeat_coma, coma_after_seizure, still_out_lying_down]
  pregnancy:
    any: [pregnant, {stated: {any: [pregnant_first_trimester, pregnant_past_first_trimester]}}]
  late_pregnancy:
    any: [pregnant_past_first_trimester, {all: [pregnant, {not: pregnant_first_trimester}]}]
  in_public: {place: [public_road, public_place, erp]}

# The bounds are local choices, wide enough to leave out only a slip or another unit.
measures:
  pain:
    question: >-
      Quelle est la douleur ? 0 : aucune ; 1 : supportable ; 2 : insupportable ; 3 : elle empêche
      de bouger.
    keywords: [douleur]
    min: 0
    max: 10
    ref: Manuel, instructions générales, 1.6
    note: >-
      Les quatre degrés du manuel, numérotés. Ce n'est pas une échelle de 0 à 10, mais une note de
      4 à 10 est lue comme une douleur forte plutôt que d'être écartée.
  pulse:
    question: Quel est le pouls, par minute ?
    keywords: [pouls, FC]
    min: 0
    max: 350
    ref: Manuel, fonctions vitales, 3
  glasgow:
    question: Quel score de Glasgow le professionnel de santé donne-t-il ?
    keywords: [GCS]
    min: 3
    max: 15
    ref: Manuel, fonctions vitales, 1
    note: Le texte ne classe ni 8 ni 12 ; chacun va dans la classe la plus grave.
  temperature:
    question: Quelle est la température, en °C ?
    min: 15
    max: 47
    ref: Manuel, 035 et 036

findings:
  speaks:
    question: Est-ce que la personne vous parle ?
    keywords: [parle]
    vital: true
    ref: Manuel, fonctions vitales, 1
  breathes:
    question: Est-ce qu'elle respire ?
    keywords: [respire]
    vital: true
    implied_by: speaks
    ref: Manuel, fonctions vitales, 2
  obeys_commands:
    question: Fait-elle ce que vous lui demandez (ouvrir les yeux, serrer la main) ?
    keywords: [obéit, obéit aux ordres]
    vital: true
    implied_by: speaks
    ref: Manuel, fonctions vitales, 1
  reacts_to_pain:
    question: A-t-elle une réaction quand vous la stimulez ou la pincez ?
    keywords: [réagit, réagit à la douleur]
    vital: true
    implied_by: speaks
    ref: Manuel, fonctions vitales, 1
  drowsy:
    question: Est-elle somnolente, peu réactive ou difficile à comprendre ?
    ref: Manuel, fonctions vitales, 1

  gasping:
    question: Sa respiration s'interrompt-elle, ou se réduit-elle à de rares hoquets ?
    keywords: [gasps, respiration agonique]
    asked_when: {all: [noisy_breathing, {unless: speaks}, {unless: needs_cpr}]}
    ref: Manuel, fonctions vitales, 2
  too_breathless_to_speak:
    question: Le souffle lui manque-t-il au point de ne dire que quelques mots, ou aucun ?
    ref: Manuel, fonctions vitales, 2
  generalised_cyanosis: {question: "Sa peau est-elle bleue ?", ref: "Manuel, fonctions vitales, 2"}
  chest_indrawing:
    question: La peau se creuse-t-elle entre les côtes à chaque inspiration ?
    ref: Manuel, fonctions vitales, 2
  noisy_breathing:
    question: Fait-elle du bruit en respirant ?
    asked_when: {all: [{ground: altered_consciousness}, {unless: cpr_or_death}]}
    ref: Manuel, fonctions vitales, 2
  choking: {question: "Est-elle en train de s'étouffer ?", ref: "Manuel, 029"}
  breathless_speech:
    question: Doit-elle s'arrêter au milieu de ses phrases pour respirer ?
    ref: Manuel, fonctions vitales, 2
  short_of_breath: {question: "Est-elle essoufflée ?", ref: "Manuel, fonctions vitales, 2"}
  perioral_cyanosis: {question: "A-t-elle les lèvres bleues ?", ref: "Manuel, fonctions vitales, 2"}

  haemodynamic_instability:
    question: Est-elle en état de choc (instabilité hémodynamique) ?
    ref: Manuel, fonctions vitales, 3
    note: >-
      Le manuel ne définit pas ce terme, et classe plus bas la pâleur ou les sueurs isolées. C'est
      donc un jugement de l'opérateur.
  bleeding_described_severe:
    question: Perd-elle beaucoup de sang ?
    ref: Manuel, fonctions vitales, 3
  bleeding_stops_with_pressure:
    question: Le saignement s'arrête-t-il quand vous appuyez dessus avec la main ?
    implied_by: no_other_sign
    ref: Manuel, 017
  weak_pulse: {question: "Son pouls est-il faible ?", ref: "Manuel, fonctions vitales, 3"}
  dizzy_upright:
    question: A-t-elle des vertiges dès qu'elle se redresse ?
    ref: Manuel, fonctions vitales, 3
  pallor: {question: "Est-elle pâle ?", ref: "Manuel, fonctions vitales, 3"}
  sweating: {question: "Est-elle en sueur ?", ref: "Manuel, fonctions vitales, 3"}
  agitated: {question: "Est-elle agitée ?", ref: "Manuel, fonctions vitales, 3"}

  no_other_sign:
    question: Tous les autres signes ont-ils été recherchés, et sont-ils absents ?
    volunteered: true
    basis: local_default
    note: Répond non, en une fois, aux signes restants. Jamais aux questions vitales ni aux mesures.
  operator_doubt:
    question: La situation reste-t-elle peu claire pour l'opérateur ?
    volunteered: true
    ref: Manuel, instructions générales, 5
  caller_uncooperative:
    question: L'appelant coopère-t-il mal ?
    volunteered: true
    ref: Manuel, instructions générales, 1.7
  caller_not_with_victim:
    question: L'appelant est-il loin de la victime ?
    volunteered: true
    ref: Manuel, instructions générales, 5
  doctor_on_scene:
    question: Le médecin traitant est-il sur place ?
    volunteered: true
    ref: Manuel, instructions générales, 2
  weapon_present:
    question: Y a-t-il une arme sur place ?
    volunteered: true
    ref: Manuel, instructions générales, 3
  danger_to_others:
    question: Y a-t-il une menace sur place (bagarre en cours, agresseur présent) ?
    volunteered: true
    ref: Manuel, instructions générales, 3
  aggressive_patient:
    question: Le patient est-il agressif ?
    volunteered: true
    ref: Manuel, instructions générales, 3
  police_requested:
    question: L'appelant ou le médecin demande-t-il la police ?
    volunteered: true
    ref: Manuel, 002, 003, 005 et 030
  fire_service_needed:
    question: Faut-il les pompiers (feu, produit dangereux, dégagement, porte à ouvrir) ?
    volunteered: true
    ref: Manuel, 001, 014, 018, 023 et 038
