# In the order of the text.

codes:
  CAA0:
    label: PPM non urgent
    list: C
    units: [VSSUAP]
    ref: FOps 91, annexe 1, liste C
  CAE0:
    label: Blessé non urgent
    list: C
    units: [VSSUAP]
    ref: FOps 91, annexe 1, liste C
  CAL5:
    label: Malade non urgent
    list: C
    units: [VSSUAP]
    ref: FOps 91, annexe 1, liste C
  CAR0:
    label: Levée de doute
    list: C
    units: [VSSUAP]
    ref: FOps 91, annexe 1, liste C
  CAR1:
    label: Carence initiale
    nature: carence
    list: C
    units: [VSSUAP]
    ref: FOps 91, annexe 1, liste C
  CAR5:
    label: Carence requalifiée
    nature: carence
    list: C
    units: [VSSUAP]
    ref: FOps 91, annexe 1, liste C
  CAR9:
    label: Valence sociale
    nature: carence
    list: C
    units: [VSSUAP]
    ref: FOps 91, annexe 1, liste C
    basis: interpretation
    note: Compté parmi les carences ; le relevé donne le code, qui permet de le mettre à part.
  CAQ0:
    label: Risque contagion, épidémie, pandémie
    list: C
    units: [VSSUAP]
    ref: FOps 91, annexe 1, liste C
  CAS0:
    label: Suspicion coronavirus après régulation médicale
    list: C
    units: [VSSUAP]
    ref: FOps 91, annexe 1, liste C
