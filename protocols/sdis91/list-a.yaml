# In the order of the text.

codes:
  ABG0:
    label: Accouchement imminent ou réalisé
    list: A
    units: [VSSUAP]
    ref: FOps 91, annexe 1, liste A
  ABP0:
    label: Appel au secours
    list: A
    units: [VSSUAP, FPT]
    ref: FOps 91, annexe 1, liste A
  AAM0:
    label: Blessé, fracture ou luxation
    list: A
    units: [VSSUAP]
    ref: FOps 91, annexe 1, liste A
  AAN0:
    label: Blessé, chute > 3 m
    list: A
    units: [VSSUAP]
    ref: FOps 91, annexe 1, liste A
  AAP0:
    label: Blessé, chute/choc avec déficit moteur et/ou sensitif
    list: A
    units: [VSSUAP]
    ref: FOps 91, annexe 1, liste A
  AAQ0:
    label: Blessé, traumatisme pénétrant
    list: A
    units: [VSSUAP]
    ref: FOps 91, annexe 1, liste A
  AAR0:
    label: Blessé, section/écrasement membre/tronc
    list: A
    units: [VLCG, VSSUAP, VSR]
    ref: FOps 91, annexe 1, liste A
  AAS0:
    label: Blessé, arme blanche
    list: A
    units: [VSSUAP]
    ref: FOps 91, annexe 1, liste A
  AAU0:
    label: Blessé, arme à feu
    keywords: [coup de feu]
    list: A
    units: [VSSUAP]
    ref: FOps 91, annexe 1, liste A
  AAV0:
    label: Blessé coincé
    list: A
    units: [VLCG, VSSUAP, VSR]
    ref: FOps 91, annexe 1, liste A
  AAW0:
    label: Blessé, plaie grave
    list: A
    units: [VSSUAP]
    ref: FOps 91, annexe 1, liste A
  ABA0:
    label: Brûlure grave
    list: A
    units: [VSSUAP]
    ref: FOps 91, annexe 1, liste A
  ABR0:
    label: Concours à une unité mobile hospitalière (UMH)
    list: A
    units: [VSSUAP]
    ref: FOps 91, annexe 1, liste A
  ABB0:
    label: Pendaison
    keywords: [pendu, pendue]
    list: A
    units: [VSSUAP]
    ref: FOps 91, annexe 1, liste A
  ABC0:
    label: Électrisation
    keywords: [électrocution, électrocuté]
    list: A
    units: [VSSUAP, FPT]
    ref: FOps 91, annexe 1, liste A
  ABV0:
    label: Feu sur personne
    list: A
    units: [VSSUAP, FPT]
    ref: FOps 91, annexe 1, liste A
  AAZ0:
    label: Hémorragie grave
    list: A
    units: [VSSUAP]
    ref: FOps 91, annexe 1, liste A
  ABD0:
    label: Noyade
    keywords: [noyé, noyée]
    list: A
    units: [VLCG, VSSUAP, 1er échelon SN, 2e échelon SN, CU SAL, VLSM]
    ref: FOps 91, annexe 1, liste A
  ABE0:
    label: Paralysie d'apparition brutale ou récente
    keywords: [AVC, paralysie]
    list: A
    units: [VSSUAP]
    ref: FOps 91, annexe 1, liste A
  ABF0:
    label: Personne ne répondant pas aux appels
    list: A
    units: [VSSUAP]
    ref: FOps 91, annexe 1, liste A
  AAA0:
    label: PPM arrêt cardio-respiratoire
    list: A
    units: [VSSUAP]
    ref: FOps 91, annexe 1, liste A
    grounds: [cardiac_arrest]
  AAJ0:
    label: PPM bloquée ascenseur
    list: A
    units: [VSSUAP, VTU]
    ref: FOps 91, annexe 1, liste A
  AAB0:
    label: PPM inconsciente
    list: A
    units: [VSSUAP]
    ref: FOps 91, annexe 1, liste A
  AAC0:
    label: PPM détresse respiratoire et/ou circulatoire
    list: A
    units: [VSSUAP]
    ref: FOps 91, annexe 1, liste A
  AAD0:
    label: PPM douleur thoracique
    keywords: [douleur thoracique, mal à la poitrine, infarctus, crise cardiaque]
    list: A
    units: [VSSUAP]
    ref: FOps 91, annexe 1, liste A
  AAE0:
    label: PPM perte connaissance initiale
    keywords: [perte de connaissance, syncope]
    list: A
    units: [VSSUAP]
    ref: FOps 91, annexe 1, liste A
  AAF0:
    label: PPM convulsions
    keywords: [convulsions, épilepsie]
    list: A
    units: [VSSUAP]
    ref: FOps 91, annexe 1, liste A
  AAG0:
    label: PPM intox médicament, stupéfiant, alcool
    keywords: [overdose, surdose, médicaments, drogue]
    list: A
    units: [VSSUAP]
    ref: FOps 91, annexe 1, liste A
  AAH0:
    label: PPM intoxication gaz, produit industriel/domestique
    list: A
    units: [VLCG, VSSUAP, FPT]
    ref: FOps 91, annexe 1, liste A
  AAI0:
    label: PPM suspicion intoxication au CO
    keywords: [monoxyde]
    list: A
    units: [VLCG, VSSUAP, FPT, VLSM]
    ref: FOps 91, annexe 1, liste A
  AAK0:
    label: PPM troubles de la conscience
    list: A
    units: [VSSUAP]
    ref: FOps 91, annexe 1, liste A
  ABU0:
    label: Recherche de personne vulnérable
    list: A
    units: [VLCG, VSSUAP, VCYNO]
    ref: FOps 91, annexe 1, liste A
  ABN0:
    label: Personne ensevelie
    list: A
    units: [VLCG, VSSUAP, FPT, VCYNO, VLSM, 1er échelon SD]
    ref: FOps 91, annexe 1, liste A
  ABI0:
    label: Personne menaçant de se jeter dans le vide
    list: A
    units: [VSSUAP]
    ref: FOps 91, annexe 1, liste A
  ABJ0:
    label: Personne heurtée par un train/tram
    list: A
    units: [VLCG, VSSUAP]
    ref: FOps 91, annexe 1, liste A
  ABK0:
    label: Personne tombée à l'eau
    list: A
    units: [VLCG, VSSUAP, VPL]
    ref: FOps 91, annexe 1, liste A
  ABL0:
    label: Sauvetage de personne en milieu aérien
    list: A
    units: [VLCG, VSSUAP, EPS, VLSM, 1er échelon GRIMP]
    ref: FOps 91, annexe 1, liste A
  ABM0:
    label: Sauvetage de personne en milieu souterrain, excavation
    list: A
    units: [VLCG, VSSUAP, FPT]
    ref: FOps 91, annexe 1, liste A
  ABL5:
    label: Sauvetage de personne sur parc éolien
    list: A
    units: [VLCG, VSSUAP, FPT, VLSM, 1er échelon GRIMP]
    ref: FOps 91, annexe 1, liste A
  ABT0:
    label: Soutien sanitaire aux forces de l'ordre
    list: A
    units: [VLCG, VSSUAP, FPT]
    ref: FOps 91, annexe 1, liste A
  ABO0:
    label: Suspicion d'intoxication alimentaire collective
    list: A
    units: [VLCG, VSSUAP]
    ref: FOps 91, annexe 1, liste A
  ABI5:
    label: Tentative de suicide avec risque imminent
    list: A
    units: [VSSUAP]
    ref: FOps 91, annexe 1, liste A
