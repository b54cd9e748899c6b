findings:
  oriented: {ref: "FOps 91, COS §5"}
  intoxicated: {ref: "FOps 91, COS §5"}
  severity_signs: {ref: "FOps 91, COS §5"}
  minor_injury_only: {ref: "FOps 91, COS §5"}

conditions:
  arrest_under_8: {all: [{ground: cardiac_arrest}, {age: {under: 8}}]}
  more_than_10_victims: {victims: {over: 10}}

bilans:
  colours:
    red:
      needs_reinforcement: true
      ref: FOps 91, COS, bilan rouge
      note: Une urgence relève de la régulation médicale (CTA-CODIS §3), jamais de l'officier santé.
    yellow:
      ref: FOps 91, COS, bilan jaune
    white:
      label: Blanc
      transport_on_answer: true
      ref: FOps 91, COS, bilan blanc
      note: Transmis sans avis médical ; il suffit donc qu'il ait été reçu.
    blue:
      label: Bleu
      unregulated_if_valid: true
      valid_when:
        all:
          - {age: {at_least: 10, at_most: 75}}
          - {unless: {any: [{not: oriented}, {not: minor_injury_only}]}}
          - {unless: {any: [intoxicated, severity_signs, intense_pain, worsening, doubt]}}
      vitals:
        bounds:
          heart_rate: {at_least: 50, at_most: 120}
          respiratory_rate: {at_least: 10, at_most: 25}
          spo2: {at_least: 94}
          systolic: {at_least: 90, at_most: 180}
          glasgow: {at_least: 15}
          temperature: {at_least: 35, under: 39}
          glucose: {at_least: 0.6, under: 2}
          pain: {under: 6}
        basis: local_default
        note: >-
          Le §5 exclut tout signe de gravité circulatoire, respiratoire ou neurologique, sans donner
          de chiffre. Ces bornes sont à faire valider par le médecin-chef.
      ref: FOps 91, COS, bilan bleu et §5
      note: >-
        10 et 75 ans sont inclus. Un âge inconnu, une douleur intense, une aggravation ou un doute
        renvoient à la régulation, comme tout état que le texte ne cite pas.
  health_officer:
    ref: FOps 91, CTA-CODIS §3 et Officier santé §2
    note: >-
      Il prend le bilan et autorise le transport quand le SAMU ne répond pas. Sa réponse compte même
      avant les 15 minutes. Il ne peut pas autoriser à laisser une victime sur place.

roles:
  health_officer: {fr: Officier santé du SDIS, en: SDIS health officer}
  deputy_room_chief: {fr: Adjoint au chef de salle du CTA, en: CTA deputy room chief}

rules:
  departure_missing: {ref: "FOps 91, CTA-CODIS §2 et annexe 1"}
  departure_unregulated: {ref: "FOps 91, annexe 1, liste C"}
  transfer_missing:
    conference_when: {any: [{verdict: regulate}, arrest_under_8]}
    ref: FOps 91, CTA-CODIS §3 et Conseil à donner
  bilan_late: {ref: "FOps 91, COS et §4"}
  regulation_late:
    delay: 15 min
    delay_ref: FOps 91, COS §4
    escalate_to:
      - {to: health_officer, from: "07:00", until: "19:00"}
      - {to: deputy_room_chief, from: "19:00", until: "07:00"}
    ref: FOps 91, COS §4
    note: L'attente est comptée depuis l'envoi du bilan, et l'heure est celle de l'échéance.
  transport_unregulated: {ref: "FOps 91, Cadre général, COS §4 et §5"}
  left_on_scene_unregulated: {ref: "FOps 91, COS §4 et annexe 5"}
  refusal_invalid: {ref: "FOps 91, annexe 4"}
  simplified_bilan_ineligible:
    severity: warning
    escalate_to: regulator
    ref: FOps 91, COS §5
  reinforcement_missing:
    severity: critical
    escalate_to: regulator
    ref: FOps 91, COS, bilan rouge
  outcome_missing:
    severity: warning
    delay: 5 min
    escalate_to: room_chief
    ref: FOps 91, COS §4
  mass_casualty:
    severity: warning
    when: more_than_10_victims
    escalate_to: room_chief
    message:
      fr: Plus de 10 victimes. Faites ouvrir par le COS la fiche navette de dénombrement.
      en: More than 10 victims. Have the incident commander start the casualty count sheet.
    ref: FOps 91, COS §1.1
