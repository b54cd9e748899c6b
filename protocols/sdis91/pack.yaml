format: 1
name: sdis91
version: "2023.2"
title: SDIS 91 (Essonne), secours et soins d'urgence aux personnes
extends: fr-national

sources:
  FOps 91: >-
    SDIS 91, fiche opérationnelle départementale « Secours et soins d'urgence aux personnes »
    (SSUAP), mise à jour du 9 octobre 2023

lists:
  A:
    label: Urgence vitale, identifiée ou suspectée
    verdict: reflex
    ref: FOps 91, annexe 1, liste A
  B:
    label: Voie publique et lieux publics, hors urgence vitale
    verdict: reflex
    ref: FOps 91, annexe 1, liste B
  C:
    label: Lieux privés et ERP, hors urgence vitale, après régulation
    verdict: regulate
    sets_aside_place: true
    ref: FOps 91, annexe 1, liste C
    note: >-
      L'en-tête « départ immédiat » est le même pour les quatre listes, mais celle-ci fait de la
      régulation un préalable. Un motif clinique ou circonstanciel fait toujours partir.
  D:
    label: Aide à la personne
    verdict: undetermined
    sets_aside_place: true
    owes_transfer: false
    ref: FOps 91, annexe 1, liste D
    basis: interpretation
    note: >-
      La régulation dépend du code, et le tableau ne dit pas pour lesquels. L'opérateur décide : ni
      le départ ni l'absence de transfert ne sont signalés.

findings:
  operator_doubt: {ref: "FOps 91, annexe 14"}
grounds:
  operator_doubt:
    ref: FOps 91, annexe 14
    basis: interpretation
    note: Écrit sous l'arbre des chutes et des chocs, appliqué à tout appel.

conditions:
  police_needed: {any: [weapon_present, danger_to_others, {ground: AAU0}]}

referrals:
  police:
    ref: Instruction 2016/399, III, Tentative de suicide, commentaire, et FOps 91, CTA-CODIS §3
    basis: interpretation
    note: La fiche fait informer la police sans dire quand. Un blessé par arme à feu suffit.

# The words that have a code of list A must find it, and not a complaint that is regulated first.
complaints:
  malaise: {keywords: [vertige, diabète, allergie]}
  intoxication: {keywords: [empoisonnement]}
