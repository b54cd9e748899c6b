# In the order of the text.

codes:
  DAA0:
    label: Relevage de personne impotente isolée
    list: D
    units: [VSSUAP]
    ref: FOps 91, annexe 1, liste D
  DAB0:
    label: Malade non urgent, voie publique/lieu public
    list: D
    units: [VSSUAP]
    ref: FOps 91, annexe 1, liste D
    note: Le lieu ne suffit pas à faire partir, alors qu'il suffit pour un blessé (BBL0).
  DAF0:
    label: Transport personne, plan d'urgence hivernal
    list: D
    units: [VSSUAP]
    ref: FOps 91, annexe 1, liste D
  DAC0:
    label: Ouverture de bien avec notion vulnérabilité
    list: D
    units: [VTU]
    ref: FOps 91, annexe 1, liste D
  DAD0:
    label: Personne vulnérable bloquée ascenseur
    list: D
    units: [VTU]
    ref: FOps 91, annexe 1, liste D
  DAE0:
    label: Extraction d'une personne impotente (hors communication existante)
    list: D
    units: [VSSUAP]
    ref: FOps 91, annexe 1, liste D
  DAH0:
    label: Engagement SSSM, soutien aux SP
    list: D
    units: [VLSM]
    ref: FOps 91, annexe 1, liste D
  DAI0:
    label: Assistance aux voyageurs
    list: D
    units: [VLCG, VSSUAP, FPT]
    ref: FOps 91, annexe 1, liste D
  DAK0:
    label: TIH en soutien du SAMU
    list: D
    ref: FOps 91, annexe 1, liste D
    note: Les engins sont ceux que le SAMU demande.
  DBB0:
    label: Personne bloquée ascenseur, payant
    list: D
    units: [VTU]
    ref: FOps 91, annexe 1, liste D
  DBC0:
    label: Brancardage payant
    list: D
    units: [VTU]
    ref: FOps 91, annexe 1, liste D
  DBD0:
    label: Transport inter-hospitalier payant
    list: D
    units: [VSSUAP]
    ref: FOps 91, annexe 1, liste D
  DBE0:
    label: Transport de personne obèse payant
    list: D
    units: [VSSUAPBA]
    ref: FOps 91, annexe 1, liste D
  DBF0:
    label: Concours à une UMH payant
    list: D
    units: [VSSUAP]
    ref: FOps 91, annexe 1, liste D
