units:
  default: [VSSUAP]
  without_bilan:
    [FPT, VTU, VSR, VLCG, EPS, EPA, VPL, VCYNO, CCF, CCR, CU SAL, 1er échelon, 2e échelon]
  ref: FOps 91, annexe 1 et COS
  basis: interpretation
  note: >-
    Le texte demande un bilan à chaque VSSUAP. Les listes des engins qui n'en doivent pas et des
    engins médicalisés sont celles du pack national, la première avec les équipes spécialisées de la
    liste A.
