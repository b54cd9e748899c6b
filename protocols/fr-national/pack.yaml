format: 1
name: fr-national
version: "2016.2"
title: Arbres décisionnels nationaux de départ réflexe
country: fr

sources:
  Instruction 2016/399: >-
    Instruction interministérielle DGOS/R2/DGSCGC/2016/399 du 22 décembre 2016 relative aux arbres
    décisionnels d'aide à la décision de déclenchement des départs réflexes des sapeurs-pompiers
  Annexe I du référentiel: >-
    Annexe I du référentiel commun du 25 juin 2008, modifiée par l'arrêté du 5 juin 2015, telle que
    la reproduit l'annexe 1 de la procédure de prise d'appel SAP du SDIS 63 (version 11)
  Manuel belge: >-
    Manuel belge de la régulation médicale, 3e édition, SPF Santé publique, mai 2013, pour les
    conseils que les textes français ne donnent pas

places:
  home: {label: Domicile, keywords: [à domicile, DOM, maison, appartement]}
  workplace: {label: Lieu de travail, keywords: [travail, entreprise]}
  public_road: {label: Voie publique, keywords: [VP, rue, route, autoroute, trottoir]}
  public_place: {label: Lieu public, keywords: [LP]}
  erp: {label: Établissement recevant du public}
  ski_area: {label: Domaine skiable, keywords: [piste de ski]}
  mountain: {label: Montagne}
  aircraft: {label: Aéronef, keywords: [avion]}
  other: {label: Autre lieu, keywords: [autre]}

complaints:
  breathing:
    label: Gêne respiratoire
    keywords: [respiration, respire mal, essoufflement, étouffement, asthme, dyspnée, fausse route]
  bleeding: {label: Saignement, keywords: [hémorragie, sang, plaie]}
  crush: {label: Écrasement, keywords: [coincé, compression]}
  burn: {label: Brûlure, keywords: [brûlé, ébouillanté]}
  childbirth: {label: Accouchement, keywords: [enceinte, contractions, grossesse]}
  suicide_attempt: {label: Tentative de suicide, keywords: [suicide, autolyse]}
  malaise:
    label: Malaise
    keywords:
      [douleur thoracique, mal à la poitrine, infarctus, AVC, paralysie, convulsions, épilepsie,
       crise cardiaque, perte de connaissance, syncope, vertige, diabète, allergie]
  trauma: {label: Traumatisme, keywords: [blessure, fracture]}
  fall: {label: Chute, keywords: [tombé]}
  intoxication: {label: Intoxication, keywords: [empoisonnement, overdose, surdose, médicaments, drogue, monoxyde]}
  drunkenness: {label: Ivresse, keywords: [alcool, ébriété, ivre]}
  other: {label: Autre motif}

verdicts:
  undetermined: {ref: "Instruction 2016/399, III, fiche chapeau, 1 et 2"}
  regulate:
    ref: Instruction 2016/399, IV-2, dernier alinéa
    basis: interpretation
    note: Écrit pour les zones protégées, étendu à tout appel sans motif de départ réflexe.

referrals:
  police:
    label: Arme ou danger pour autrui
    when: police_needed
    notify: police
    ref: Instruction 2016/399, III, Tentative de suicide, commentaire
    basis: interpretation
    note: Écrit pour la tentative de suicide, appliqué à tout appel pour protéger les secours.

conditions:
  police_needed: {any: [weapon_present, danger_to_others]}
  mere_drunkenness: {all: [{only_complaint: drunkenness}, {unless: {not: speaks}}]}
