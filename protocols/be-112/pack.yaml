format: 1
name: be-112
version: "2013.2"
title: Manuel belge de la régulation médicale
country: be

sources:
  Manuel: Manuel belge de la régulation médicale, 3e édition, SPF Santé publique, mai 2013
  Instruction 2016/399: >-
    Instruction interministérielle française DGOS/R2/DGSCGC/2016/399 du 22 décembre 2016, pour le
    nourrisson qui s'étouffe

places:
  home: {label: Domicile, keywords: [à domicile, DOM, maison, appartement]}
  workplace: {label: Lieu de travail, keywords: [travail, entreprise]}
  public_road: {label: Voie publique, keywords: [VP, rue, route, autoroute, trottoir]}
  public_place: {label: Lieu public, keywords: [LP]}
  erp: {label: Établissement recevant du public}
  ski_area: {label: Domaine skiable, keywords: [piste de ski]}
  mountain: {label: Montagne}
  aircraft: {label: Aéronef, keywords: [avion]}
  other: {label: Autre lieu, keywords: [autre]}

resources:
  ambulance: {label: Ambulance, departure: true}
  pit: {label: PIT (équipe paramédicale), departure: true}
  smur: {label: SMUR, departure: true}
  fire: {label: Pompiers}
  police: {label: Police, notify: police}
  general_practitioner: {label: Médecin généraliste, notify: general_practitioner}

# In the tables, one cell of actions spans levels 1 and 2, and another levels 3 and 4.
levels:
  1: {label: Très grave, resources: [ambulance, smur], ref: "Manuel, bilan circonstanciel"}
  2: {label: Grave, resources: [ambulance, smur], ref: "Manuel, bilan circonstanciel"}
  3: {label: Sévère, resources: [pit], ref: "Manuel, bilan circonstanciel"}
  4: {label: Modéré, resources: [pit], ref: "Manuel, bilan circonstanciel"}
  5: {label: Léger, resources: [ambulance], ref: "Manuel, bilan circonstanciel"}
  6: {label: Non urgent, resources: [general_practitioner], ref: "Manuel, bilan circonstanciel"}

fallback:
  text: >-
    Aucun tableau ne permet de classer cet appel. Envoyez une ambulance, faites garder la ligne
    libre et rappelez pour en savoir plus.
  resources: [ambulance]
  ref: Manuel, instructions générales, 1.6 et 5
  basis: interpretation
  note: >-
    Le manuel envoie une ambulance quand la situation n'est pas claire, et même en l'absence de
    douleur. Il ne donne alors aucun niveau.

closing_finding: no_other_sign

verdicts:
  undetermined: {ref: "Manuel, instructions générales, 1"}

referrals:
  police:
    label: Menace pour les intervenants
    when: {any: [weapon_present, danger_to_others, aggressive_patient]}
    notify: police
    ref: Manuel, instructions générales, 3
