protocols:
  "040":
    label: Plan d'Intervention Médical
    ref: Manuel, protocole 040
    keywords:
      [PIM, accident, explosion, carambolage, Seveso, nombreuses victimes, catastrophe,
       accident de train, accident de métro, accident de bus, avion en difficulté,
       incendie d'immeuble, produit chimique, inondations, brûlés, accident nucléaire]
    note: >-
      Le manuel n'a pas de tableau de gravité ici, mais trois seuils, qui valent pour tout appel.
    tables:
      main:
        criteria:
          below_thresholds:
            level: 5
            when: {code: "040"}
            basis: interpretation
            note: >-
              Sous les seuils, le manuel ne prévoit qu'une préalerte. Une ambulance part, comme pour
              toute situation peu claire.

instructions:
  pim_pre_alert:
    text: >-
      Préalerte : prévenez le Dir-Med de garde et l'inspecteur fédéral d'hygiène. Ils peuvent
      déclencher le plan sous les seuils.
    when: {all: [{code: "040"}, {unless: {ground: mass_casualty}}]}
    ref: Manuel, protocole 040, 3

advice:
  gather_the_unhurt:
    step: safety
    text: >-
      Restez à l'abri. Regroupez ceux qui peuvent marcher et laissez les autres dans la position qui
      les soulage.
    when: {code: "040"}
    ref: Manuel, protocole 040, 4

examples:
  - {name: 040.below_thresholds, level: 5, resources: [ambulance],
     call: {code: "040", victims: 9}}
