protocols:
  "023":
    label: Intoxication par produits agricoles, industriels ou domestiques
    ref: Manuel, protocole 023
    keywords:
      [intoxication, ingestion, déboucheur, détergent, méthanol, eau de Javel, détartrant,
       naphtaline, essence, shampoing, raticide, insecticide, herbicide, cyanure,
       tentative de suicide, ammoniac, chlore, poison, empoisonnement, vomissement, nausée,
       maux de tête, champignons hallucinogènes, gaz, odeurs]
    tables:
      main:
        criteria:
          unconscious: 1
          haemodynamic_instability: 1
          convulsions: 1
          cyanosis: 2
          slow_breathing: 2
          child: 2
          respiratory_distress:
            level: 2
            basis: interpretation
            note: Le bilan des fonctions vitales la place au niveau 1.
          noisy_breathing:
            level: 3
            basis: interpretation
            note: Le bilan des fonctions vitales envoie le SMUR.
          exposure_certain:
            level: 4
            basis: interpretation
            note: >-
              « Fonctions vitales conservées » est lu pour une exposition certaine, pour le
              distinguer du niveau 5.
          exposure_suspected: 5
    support:
      fire:
        when: {any: [fire_service_needed, closed_industrial_site]}
      police:
        when: {any: [fire_service_needed, closed_industrial_site]}
        note: Vient quand les pompiers sont engagés.

findings:
  closed_industrial_site:
    question: Est-ce dans un atelier, un garage ou un entrepôt fermé, sans produit identifié ?
    volunteered: true
    ref: Manuel, 023
  exposure_certain:
    question: Est-il certain qu'elle a avalé, respiré ou touché le produit ?
    ref: Manuel, 023
  exposure_suspected:
    question: Soupçonne-t-on une intoxication, sans preuve ?
    ref: Manuel, 023

instructions:
  protect_the_crews:
    text: >-
      Produit industriel, herbicide ou raticide : dites aux équipes de se protéger. Dans un local
      fermé au produit inconnu, seuls les pompiers entrent et sortent les victimes.
    when: {code: "023"}
    ref: Manuel, protocole 023, 3
  poisoning_needs_smur:
    text: Envoyez le SMUR au moindre signe de gravité, ou si la situation reste imprécise.
    when: {code: "023"}
    ref: Manuel, protocole 023, théorie

advice:
  out_of_the_fumes:
    step: freeing
    text: S'il y a des vapeurs toxiques, sortez-en la personne, à condition de ne pas vous exposer.
    when: {all: [{code: "023"}, {unless: closed_industrial_site}]}
    ref: Manuel, protocole 023, 4, et instructions générales, 3
    note: Pas donné pour un local industriel fermé, où le manuel ne laisse entrer que les pompiers.
  do_not_make_vomit:
    step: care
    text: Ne la faites pas vomir.
    when: {code: "023"}
    except_when: cpr_or_death
    ref: Manuel, protocole 023, 4

examples:
  - name: 023.unconscious
    call:
      code: "023"
      findings: {speaks: false, breathes: true, obeys_commands: false, reacts_to_pain: false}
    level: 1
    resources: [ambulance, smur]
  - {name: 023.haemodynamic_instability, level: 1, resources: [ambulance, smur],
     call: {code: "023", findings: {haemodynamic_instability: true}}}
  - {name: 023.convulsions, level: 1, resources: [ambulance, smur],
     call: {code: "023", findings: {convulsions: true}}}
  - {name: 023.cyanosis, level: 2, resources: [ambulance, smur],
     call: {code: "023", findings: {perioral_cyanosis: true}}}
  - {name: 023.slow_breathing, level: 2, resources: [ambulance, smur],
     call: {code: "023", findings: {slow_breathing: true}}}
  - {name: 023.child, level: 2, resources: [ambulance, smur],
     call: {code: "023", age: 13}}
  - {name: 023.respiratory_distress (dépassé), level: 1, resources: [ambulance, smur],
     call: {code: "023", findings: {chest_indrawing: true}}}
  - {name: 023.noisy_breathing (dépassé), level: 2, resources: [ambulance, smur],
     call: {code: "023", findings: {noisy_breathing: true}}}
  - {name: 023.exposure_certain, level: 4, resources: [pit],
     call: {code: "023", findings: {exposure_certain: true}}}
  - {name: 023.exposure_suspected, level: 5, resources: [ambulance],
     call: {code: "023", findings: {exposure_suspected: true}}}
  - name: "023 : un atelier fermé fait venir les pompiers"
    call:
      code: "023"
      findings: {exposure_suspected: true, closed_industrial_site: true}
    level: 5
    resources: [ambulance, fire, police]
  - name: "023 : l'appelant n'entre pas dans un atelier fermé"
    call: {code: "023", findings: {closed_industrial_site: true}}
    says: [seuls les pompiers]
    never_says: [sortez-en]
