rules:
  departure_missing: {ref: "Procédure 63, §1 et §3"}
  departure_unregulated: {ref: "Procédure 63, §2"}
  transfer_missing: {ref: "Procédure 63, §1, §2 et §4 à §9"}
  transfer_unanswered: {ref: "Procédure 63, §2 et §9", basis: interpretation}
  police_not_informed:
    ref: Procédure 63, annexe 3, Tentative de suicide, commentaire
    basis: interpretation
