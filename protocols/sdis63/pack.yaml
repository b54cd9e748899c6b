format: 1
name: sdis63
version: "2020.2"
title: SDIS 63 (Puy-de-Dôme), prise d'appel de secours à personne
extends: fr-national

sources:
  Procédure 63: >-
    SDIS 63, CTA/CODIS, procédure opérationnelle n° 1 « Prise d'appel SAP », version 11 du
    20 octobre 2020

verdicts:
  undetermined: {ref: "Procédure 63, annexe 2"}
  regulate: {ref: "Procédure 63, §2", note: null}

conditions:
  merely_staggering: {all: [mere_drunkenness, staggering_incoherent]}

referrals:
  manifest_drunkenness:
    label: Ivresse manifeste sur la voie publique
    when: {all: [{place: public_road}, merely_staggering, speaks, {not: {has: ground}}]}
    notify: police
    refer: true
    ref: Procédure 63, §7
    note: >-
      Seulement si l'ivresse est le seul motif d'appel, qu'aucun motif de départ réflexe n'est
      retenu et que la personne parle : le §7 fait d'abord chercher une détresse vitale.
  ski_area:
    label: Domaine skiable
    when: {place: ski_area}
    notify: ski_patrol
    refer: true
    ref: Procédure 63, §5
    note: >-
      Vaut pour une station ouverte avec des pisteurs secouristes ; sinon le lieu est `mountain`.
      Tout motif de départ réflexe fait partir le SDIS, pas seulement la détresse vitale.
  mountain:
    label: Secours en montagne
    when: {place: mountain}
    notify: mountain_rescue
    refer: true
    ref: Procédure 63, §4
    basis: interpretation
    note: Le texte ne décrit que les conférences. Un motif de départ réflexe fait partir le SDIS.
  aircraft:
    label: Aéronef en détresse
    when: {place: aircraft}
    notify: control_tower
    refer: true
    ref: Procédure 63, §8
    note: Le texte ne cite pas le CRRA ici ; la règle générale du transfert au CRRA reste appliquée.
