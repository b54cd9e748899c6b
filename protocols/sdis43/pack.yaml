format: 1
name: sdis43
version: "2022.2"
title: SDIS 43 (Haute-Loire), transmission des bilans secouristes
extends: fr-national

sources:
  Note 43: >-
    SDIS 43, note opérationnelle permanente P/2022/01 du 25 janvier 2022 sur la transmission des
    bilans secouristes, applicable au 1er mars 2022, et sa trame des messages SUAP

findings:
  intense_pain: {ref: "Note 43, Contexte réglementaire"}
  worsening: {ref: "Note 43, Contexte réglementaire"}
  doubt: {ref: "Note 43, Contexte réglementaire"}

bilans:
  colours:
    green:
      label: Vert
      valid_when: {unless: {any: [intense_pain, worsening, doubt]}}
      ref: Note 43, Contexte réglementaire et trame des messages
      note: >-
        La note ne dit pas qui relève du bilan vert, seulement ce qui l'exclut. Le message type
        demande l'autorisation de transporter : une décision reste donc due. Le téléphone est permis
        en secours, et n'est jamais signalé.
    red:
      wrong_channels: [radio]
      ref: Note 43, Modalités de mise en œuvre
      note: La note ne parle pas de la transmission de données, qui n'est pas signalée.

rules:
  bilan_late: {ref: "Note 43, Contexte réglementaire (dans les meilleurs délais)"}
  regulation_late: {ref: "Note 43, Modalités de mise en œuvre", basis: interpretation}
  transport_unregulated: {ref: "Note 43, trame des messages, message de transport"}
  status_out_of_sequence: {ref: "Note 43, trame des messages", basis: interpretation}
  simplified_bilan_ineligible:
    severity: warning
    escalate_to: regulator
    message:
      fr: >-
        La victime {subject} ne relève pas du bilan vert. Faites transmettre tout de suite un bilan
        complet.
      en: Victim {subject} is not eligible for a green bilan. Have a full one sent now.
    ref: Note 43, Contexte réglementaire
  bilan_wrong_channel:
    severity: warning
    escalate_to: room_chief
    message:
      fr: >-
        Bilan rouge de la victime {subject} passé par radio. Faites-le repasser par téléphone, via
        le CODIS.
      en: >-
        The red bilan of victim {subject} was sent by radio. Have it sent again by phone, through
        the CODIS.
    ref: Note 43, Modalités de mise en œuvre
  outcome_missing:
    severity: warning
    delay: 5 min
    escalate_to: room_chief
    ref: Note 43, trame des messages, message de transport
    basis: interpretation
    note: La trame ne prévoit ce message que pour un transport ; il est attendu pour tout devenir.

# For crews on scene: nothing in a call shows when they apply.
instructions:
  full_bilan:
    text: >-
      Le chef d'agrès fait toujours un bilan complet ; seule sa transmission peut être abrégée. Un
      doute, une aggravation ou une douleur intense impose de transmettre aussitôt le bilan complet.
    ref: Note 43, Contexte réglementaire
  green_channel:
    text: >-
      Le bilan vert passe par radio au SAMU 43, sur le réseau SSU (TKG 226) : sexe, âge, lésion et
      demande d'autorisation de transport.
    ref: Note 43, Modalités de mise en œuvre et trame des messages
  green_fallback:
    text: >-
      Le bilan vert passe par téléphone en mode dégradé, ou quand l'ARM ou le médecin régulateur
      veut un complément.
    ref: Note 43, Modalités de mise en œuvre
  red_channel:
    text: Le bilan rouge passe par téléphone, via le CODIS 43, qui n'écoute pas la régulation.
    ref: Note 43, Modalités de mise en œuvre et trame des messages
  recording:
    text: Le CTA/CODIS enregistre tous les bilans, radio ou téléphone, en plus du CRRA.
    ref: Note 43, Modalités de mise en œuvre
  situation_message:
    text: >-
      Sur les lieux, passez un message d'ambiance au CODIS (TKG 224) s'il ajoute quelque chose à
      l'ordre de départ. Justifiez toute demande de renfort du SAMU.
    ref: Note 43, trame des messages
  transport_message:
    text: >-
      Après la régulation, annoncez le transport au CODIS (TKG 224) : sexe, âge, UR ou UA,
      destination, et s'il est médicalisé ou paramédicalisé.
    ref: Note 43, trame des messages, message de transport
    note: >-
      Ce message est `victim.outcome`, avec `destination`, `medicalised` et `paramedicalised`. Le
      sexe, l'âge et l'urgence sont ceux du bilan.
  statuses:
    text: >-
      Statuts, dans l'ordre : 01 parti, 02 sur les lieux, 05 transport, 06 arrivée à l'hôpital, puis
      07 disponible ou 08 indisponible.
    ref: Note 43, trame des messages
