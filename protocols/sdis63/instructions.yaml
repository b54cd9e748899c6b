instructions:
  loudspeaker:
    text: Faites mettre le téléphone sur haut-parleur avant de guider un geste de secours.
    when: {verdict: reflex}
    ref: Procédure 63, annexe 2
  after_departure:
    text: >-
      Une fois les secours partis, passez l'appelant au CRRA s'il peut décrire l'état de la
      victime ; sinon, informez l'ARM de l'intervention.
    when: {verdict: reflex}
    ref: Procédure 63, §1
  conference:
    text: >-
      Remplissez la fiche d'alerte (code « transfert gestion par SAMU »), prévenez l'appelant, puis
      mettez-le en conférence avec le CRRA 15. Ne quittez la conférence qu'une fois les données
      vérifiées, et si le SDIS n'est pas demandé.
    when: {verdict: regulate}
    ref: Procédure 63, §2

  look_for_trauma:
    text: >-
      Cherchez une fracture ouverte, qui empêche de bouger ou qui touche une personne vulnérable,
      une plaie grave, un trouble de la conscience, ou une personne restée à terre : chacun suffit
      au départ réflexe.
    when: {all: [{complaint: [trauma, fall]}, {not: {has: ground}}]}
    ref: Procédure 63, annexe 3, Traumatologie et Altération de la conscience
  look_for_first_aid:
    text: >-
      Demandez si une infirmerie ou un secouriste du travail peut s'occuper de la victime ; sinon,
      c'est un départ réflexe.
    when: {all: [{place: workplace}, {not: {has: ground}}]}
    ref: Procédure 63, annexe 3, Traumatologie et Malaises, dans le cadre du travail
  malaise_at_home:
    text: >-
      À domicile, un malaise ne fait partir les secours avant la régulation que s'il demande des
      gestes de secours urgents.
    when: {all: [{place: home}, {complaint: malaise}, {not: {has: ground}}]}
    ref: Procédure 63, annexe 3, Malaises et affections spécifiques
  burn_extent:
    text: >-
      Faites décrire les zones brûlées. Une surface plus grande que la main de la victime suffit au
      départ réflexe.
    when: {any: [{complaint: burn}, {ground: severe_burn}]}
    ref: Procédure 63, annexe 3, Brûlure grave
  bleeding_details:
    text: Demandez si le saignement vient d'un traumatisme et si la victime prend un anticoagulant.
    when: {any: [{complaint: bleeding}, {ground: severe_bleeding}]}
    ref: Procédure 63, annexe 3, Hémorragie sévère
  crush_details:
    text: Demandez depuis quand dure la compression, et si le membre bouge encore en dessous.
    when: {any: [{complaint: crush}, {ground: crush}]}
    ref: Procédure 63, annexe 3, Écrasement de membre ou du tronc
  drunkenness:
    text: Devant une ivresse, cherchez toujours une détresse vitale ; elle fait partir en tout lieu.
    when: {complaint: drunkenness}
    ref: Procédure 63, §7

  mountain_regulator:
    text: Secours en montagne, première conférence avec l'appelant et le médecin régulateur.
    when: {place: mountain}
    ref: Procédure 63, §4
  mountain_rescuers:
    text: Secours en montagne, deuxième conférence avec l'appelant et le PGM.
    when: {place: mountain}
    ref: Procédure 63, §4
  mountain_smur:
    text: Si un SMUR part, troisième conférence avec le médecin régulateur et le PGM.
    when: {place: mountain}
    ref: Procédure 63, §4
  ski_patrol:
    text: Passez l'alerte au service des pistes pour qu'il envoie ses secouristes, et informez le CRRA.
    when: {place: ski_area}
    ref: Procédure 63, §5
  control_tower:
    text: >-
      Restez en conférence à trois avec l'appelant et la tour de contrôle, et faites prévenir le
      chef de salle et l'officier CODIS.
    when: {place: aircraft}
    ref: Procédure 63, §8

  # Nothing in a call shows when the following apply.
  nature_carence:
    text: Demande du SAMU faute d'ambulance privée (`carence`), code START « CARENCE AMBULANCE ».
    ref: Procédure 63, §2
  nature_carence_sdre_sdt:
    text: >-
      Demande du SAMU faute d'ambulance pour des soins sans consentement (`carence_sdre_sdt`), code
      START « CARENCE SDRE/SDT ».
    ref: Procédure 63, §2
    note: Le §9 ne compte que quatre natures et omet celle-ci ; les cinq du §2 sont retenues.
  nature_smur_support:
    text: >-
      Demande du SAMU en appui logistique d'un SMUR (`smur_support`), code START « TRANSPORT VSAV
      DEMANDE DANS LE CADRE DU SMUR ».
    ref: Procédure 63, §2
  nature_stroke:
    text: >-
      Demande du SAMU pour une suspicion d'AVC (`stroke`), code START « AVC SUSPICION-FILIERE
      FIBRINOLYSE ».
    ref: Procédure 63, §2
  nature_sap:
    text: >-
      Demande du SAMU pour un secours à personne (`sap`), code START « INTER SAP DOMICILE/TRAVAIL »,
      avec le motif en observation.
    ref: Procédure 63, §2
  care_without_consent:
    text: >-
      Soins à la demande d'un tiers (SDT) ou du représentant de l'État (SDRE) : informez le CRRA, et
      n'envoyez le VSAV qu'une fois le médecin sur place. Seul le médecin régulateur peut obtenir du
      chef de salle un départ immédiat, pour protéger la personne ; notez-en la raison en main
      courante.
    ref: Procédure 63, §3
    note: C'est pourquoi la nature `carence_sdre_sdt` ne fait courir aucun délai de départ.
  out_of_hours_care:
    text: >-
      Permanence des soins : remplissez la fiche d'alerte (code « transfert gestion par PDS ») et
      passez l'appelant au CRRA.
    ref: Procédure 63, §6
  telecare:
    text: >-
      Un appel de téléassistance est un départ réflexe, sauf s'il s'agit d'une demande médicale sans
      détresse vitale. Signalez-le par le motif « Doute de l'opérateur ».
    ref: Procédure 63, §1
    basis: interpretation
    note: >-
      Le texte dit « appel TA », lu comme téléassistance. Aucun champ d'un appel n'indique cette
      origine, et l'annexe 1 ne la cite pas.
  calls_to_15:
    text: >-
      Le CRRA met en conférence avec le CTA tout appel qui relève du SDIS ; le CTA saisit la nature
      du sinistre et envoie les moyens. Hors départ réflexe, l'ARM donne la nature de sa demande.
    ref: Procédure 63, §9
  radio_watch:
    text: Les opérateurs du CODIS écoutent la fréquence SSU en permanence.
    ref: Procédure 63, §9
