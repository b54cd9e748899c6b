# In the order of the text.

codes:
  BBK0:
    label: PPM urgent, voie publique/lieu public
    list: B
    units: [VSSUAP]
    ref: FOps 91, annexe 1, liste B
  BBL0:
    label: Blessé non urgent, voie publique/lieu public
    list: B
    units: [VSSUAP]
    ref: FOps 91, annexe 1, liste B
