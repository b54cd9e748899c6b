format: 1
name: sdis91
version: "2023.1"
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

# The national advice goes with the national grounds, which a code alone does not state.
advice:
  recovery_position:
    when: {all: [{ground: [altered_consciousness, AAB0]}, {not: not_breathing}]}
  carbon_monoxide: {when: {ground: [AAB0, AAI0]}}
  pressure: {when: {ground: AAZ0}}
  clear_face_and_chest: {when: {ground: AAR0}}
  protect_bystanders: {when: {ground: ABA0}}
  cool_burn: {when: {ground: ABA0}}
  nothing_by_mouth: {when: {ground: ABG0}}
  let_birth_happen: {when: {ground: ABG0}}
  unhang: {when: {ground: [ABB0, ABI5]}}
  leave_weapons: {when: {ground: ABI5}}
  toxic_gas: {when: {ground: ABI5}}

# AAC0 may be a circulatory distress, so it does not bring the advice to sit up.
conditions:
  distress_before_arrest:
    all: [{ground: [respiratory_distress, AAC0]}, {not: {ground: cardiac_arrest}}]
