findings:
  speaks:
    question: Est-ce que la personne vous parle ?
    keywords: [parle]
    ref: Instruction 2016/399, III, Arrêt cardiaque et Altération de la conscience, 2
  breathes:
    question: Est-ce qu'elle respire ?
    keywords: [respire]
    vital: true
    implied_by: speaks
    ref: Instruction 2016/399, III, Arrêt cardiaque, 2
    note: Une personne qui parle respire ; la question n'est alors pas posée.
  obeys_commands:
    question: Fait-elle ce que vous lui demandez (ouvrir les yeux, serrer la main) ?
    keywords: [obéit, obéit aux ordres]
    ref: Instruction 2016/399, III, Altération de la conscience, 2
  reacts_to_pain:
    question: A-t-elle une réaction quand vous la stimulez ou la pincez ?
    keywords: [réagit, réagit à la douleur]
    ref: Instruction 2016/399, III, Altération de la conscience, 2

  breathless_speech:
    question: A-t-elle du mal à parler ?
    ref: Instruction 2016/399, III, Détresse respiratoire, 2
  choking:
    question: Est-elle en train de s'étouffer ?
    ref: Instruction 2016/399, III, Détresse respiratoire, 2
  noisy_breathing:
    question: Fait-elle du bruit en respirant ?
    asked_when: {all: [known_unconscious, {unless: not_breathing}]}
    ref: Instruction 2016/399, III, Détresse respiratoire, 2
    note: Posée aussi pour une personne inconsciente, dont le bruit peut être celui d'un arrêt.
  gasping:
    question: Sa respiration s'interrompt-elle, ou se réduit-elle à de rares hoquets ?
    keywords: [gasps, respiration agonique]
    asked_when:
      all:
        - noisy_breathing
        - {any: [known_unconscious, {unless: speaks}]}
        - {unless: not_breathing}
    ref: Manuel belge, bilan des fonctions vitales, 2
    basis: interpretation
    note: >-
      Le texte national ne distingue pas la respiration agonique, que le manuel belge compte comme
      un arrêt respiratoire. Posée seulement après une respiration bruyante.
  sweating:
    question: Est-elle en sueur ?
    ref: Instruction 2016/399, III, Détresse respiratoire, 2
  drowsy:
    question: Sa conscience est-elle troublée (somnolence, confusion) ?
    ref: Instruction 2016/399, III, Détresse respiratoire, 2

  bleeding_described_severe:
    question: L'appelant dit-il de lui-même que le saignement est grave ?
    volunteered: true
    ref: Instruction 2016/399, III, Hémorragie sévère, 2
  traumatic:
    question: Le saignement vient-il d'une blessure ou d'un accident ?
    ref: Instruction 2016/399, III, Hémorragie sévère, 2
  bleeding_stops_with_pressure:
    question: Le saignement s'arrête-t-il quand vous appuyez dessus avec la main ?
    ref: Instruction 2016/399, III, Hémorragie sévère, 2

  can_free_self:
    question: Arrive-t-elle à se libérer sans aide ?
    ref: Instruction 2016/399, III, Écrasement de membre ou du tronc, 2

  burn_face_or_neck:
    question: La brûlure touche-t-elle le visage ou le cou ?
    ref: Instruction 2016/399, III, Brûlure, 2
  burn_trunk:
    question: Touche-t-elle le tronc, devant ou derrière ?
    ref: Instruction 2016/399, III, Brûlure, 2
  burn_several_limbs:
    question: Touche-t-elle au moins deux membres ?
    ref: Instruction 2016/399, III, Brûlure, 2

  baby_visible:
    question: Voit-on déjà le bébé, même en partie ?
    ref: Instruction 2016/399, III, Accouchement imminent ou en cours, 2
  urge_to_push:
    question: Ressent-elle le besoin de pousser ?
    ref: Instruction 2016/399, III, Accouchement imminent ou en cours, 2
  contractions_painful_or_close:
    question: Les contractions font-elles mal, ou reviennent-elles à moins de 5 minutes ?
    ref: Instruction 2016/399, III, Accouchement imminent ou en cours, 2
  heavy_bleeding_in_labour:
    question: Perd-elle beaucoup de sang ?
    ref: Instruction 2016/399, III, Accouchement imminent ou en cours, 2

  violent_means:
    question: Le geste a-t-il été violent (pendaison, saut dans le vide, arme à feu, lame) ?
    ref: Instruction 2016/399, III, Tentative de suicide, 2
  isolated_with_lethal_means:
    question: S'est-elle mise à l'écart avec de quoi se tuer, autre que des médicaments ?
    ref: Instruction 2016/399, III, Tentative de suicide, 2
  overdose_with_distress:
    question: >-
      A-t-elle pris des médicaments, avec une détresse de la conscience, de la respiration ou de la
      circulation ?
    ref: Instruction 2016/399, III, Tentative de suicide, 2

  weapon_present:
    question: Y a-t-il une arme sur place ?
    volunteered: true
    ref: Instruction 2016/399, III, Tentative de suicide, commentaire
  danger_to_others:
    question: D'autres personnes sont-elles en danger immédiat ?
    volunteered: true
    ref: Instruction 2016/399, III, Tentative de suicide, commentaire
  protected_zone:
    question: >-
      La personne est-elle dans un local à l'abri des regards, avec quelqu'un de compétent pour
      donner les premiers secours et transmettre un bilan ?
    volunteered: true
    ref: Instruction 2016/399, IV-2
  operator_doubt:
    question: L'opérateur a-t-il un doute sur la gravité ?
    volunteered: true
    basis: local_default

  # On a bilan. The national text has none of them: départements' packs give them their meaning.
  oriented:
    question: La victime est-elle consciente et orientée dans le temps et l'espace ?
    basis: local_default
  intoxicated:
    question: La victime est-elle intoxiquée ?
    basis: local_default
  severity_signs:
    question: Y a-t-il un signe de gravité circulatoire, respiratoire ou neurologique ?
    basis: local_default
  minor_injury_only:
    question: Les lésions sont-elles toutes bénignes ?
    basis: local_default
  intense_pain:
    question: La douleur est-elle intense ?
    basis: local_default
  worsening:
    question: L'état de la victime s'aggrave-t-il ?
    basis: local_default
  doubt:
    question: Le chef d'agrès a-t-il un doute ?
    basis: local_default
