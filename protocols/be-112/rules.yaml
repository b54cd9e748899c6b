# The manual sets no delay, severity or escalation: all of them here are local defaults.

units:
  default: [ambulance]
  without_bilan: [fire, police, general_practitioner, autopompe, echelle]
  medical: [SMUR, PIT]
  basis: local_default

roles:
  team_leader: {fr: Chef d'équipe du centre 112, en: 112 centre team leader}
  medical_director: {fr: Directeur médical (Dir-Med) de garde, en: Medical director on call}

rules:
  departure_missing:
    severity: critical
    delay: 60 s
    no_deadline_for: [carence_sdre_sdt]
    escalate_to: team_leader
    ref: Manuel, instructions générales, 1.5
  unit_not_departed:
    severity: critical
    delay: 10 min
    escalate_to: team_leader
    basis: local_default
  bilan_late:
    severity: warning
    delay: 15 min
    escalate_to: team_leader
    ref: Manuel, instructions générales, 5
  status_out_of_sequence:
    severity: info
    basis: local_default
  call_missing:
    severity: warning
    delay: 120 s
    escalate_to: team_leader
    basis: local_default
  mass_casualty:
    severity: critical
    when: pim_threshold
    escalate_to: medical_director
    message:
      fr: >-
        Seuil du Plan d'Intervention Médical atteint. Envoyez 5 ambulances et 3 SMUR, et prévenez
        le Dir-Med de garde.
      en: >-
        A threshold of the Plan d'Intervention Médical is reached. Send 5 ambulances and 3 SMUR,
        and tell the medical director on call.
    ref: Manuel, protocole 040, 3
