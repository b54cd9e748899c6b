# The national text sets no delay, severity or escalation: all of them here are local defaults.

units:
  default: [VSAV]
  without_bilan: [FPT, VTU, VSR, VLCG, EPS, EPA, VPL, VCYNO, CCF, CCR]
  medical: [SMUR, UMH, VLM, VLSM, VLI]
  basis: local_default

bilans:
  colours:
    red: {label: Rouge, needs_decision: true, doctor_only: true, basis: local_default}
    yellow: {label: Jaune, needs_decision: true, basis: local_default}

roles:
  room_chief: {fr: Chef de salle du CTA, en: CTA room chief}
  regulator: {fr: Médecin régulateur, en: Regulating doctor}
  both_room_chiefs: {fr: Responsables de salle du CTA et du CRRA, en: CTA and CRRA room chiefs}

rules:
  departure_missing:
    severity: critical
    delay: 60 s
    no_deadline_for: [carence_sdre_sdt]
    escalate_to: room_chief
    ref: Instruction 2016/399, II et III
  departure_unregulated:
    severity: warning
    escalate_to: room_chief
    ref: Instruction 2016/399, IV-2, dernier alinéa
    basis: interpretation
  transfer_missing:
    severity: critical
    delay: 120 s
    conference_when: {verdict: regulate}
    escalate_to: both_room_chiefs
    ref: Instruction 2016/399, III, fiche chapeau, 4
  transfer_unanswered:
    severity: critical
    delay: 60 s
    escalate_to: both_room_chiefs
    ref: Instruction 2016/399, II (accès au médecin régulateur)
    basis: interpretation
  police_not_informed:
    severity: critical
    delay: 120 s
    when: police_needed
    escalate_to: room_chief
    ref: Instruction 2016/399, III, Tentative de suicide, commentaire
    basis: interpretation
  unit_not_departed:
    severity: critical
    delay: 10 min
    escalate_to: room_chief
    basis: local_default
  bilan_late:
    severity: warning
    delay: 15 min
    escalate_to: room_chief
    basis: local_default
  regulation_late:
    severity: critical
    delay: 15 min
    escalate_to: regulator
    basis: local_default
  transport_unregulated:
    severity: warning
    escalate_to: regulator
    basis: local_default
  left_on_scene_unregulated:
    severity: critical
    escalate_to: regulator
    basis: local_default
  refusal_invalid:
    severity: critical
    under_age: 18
    escalate_to: regulator
    basis: local_default
  status_out_of_sequence:
    severity: info
    basis: local_default
  call_missing:
    severity: warning
    delay: 120 s
    escalate_to: both_room_chiefs
    basis: local_default
