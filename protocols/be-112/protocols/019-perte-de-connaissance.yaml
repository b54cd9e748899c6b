protocols:
  "019":
    label: Perte de connaissance - Coma
    ref: Manuel, protocole 019
    keywords:
      [syncope, perte de connaissance, coma, inconscience, inconscient, ne réagit pas, évanoui, malaise,
       chute de tension, tombé dans les pommes, non réveillé, ne bouge pas]
    see_also: ["003", "009", "015", "024"]
    tables:
      main:
        criteria:
          unconscious: 1
          haemodynamic_instability: 1
          breathing_trouble: 1
          still_out_lying_down: 2
          unresponsive: {level: 2, when: {all: [{not: speaks}, {not: obeys_commands}]}}
          impaired_consciousness: 3
          faint_at_risk:
            level: 4
            when: {all: [came_round, {any: [{age: {at_least: 75}}, cardiac_history]}]}
            basis: interpretation
            note: >-
              Le niveau 4 réunit l'âge et les antécédents, le niveau 5 les exclut tous deux : un
              seul suffit ici, dès 75 ans.
          came_round: 5

conditions:
  came_round: {any: [brief_unconsciousness, fully_recovered]}

findings:
  still_out_lying_down:
    question: Reste-t-elle sans connaissance une fois allongée ?
    ref: Manuel, 019
  fully_recovered: {question: "Est-elle revenue tout à fait à elle ?", ref: "Manuel, 019"}

instructions:
  faint_cancelled:
    text: >-
      Si l'appelant annule après le réveil, proposez quand même l'ambulance. En cas de refus,
      conseillez de voir le généraliste.
    when: {code: "019"}
    ref: Manuel, protocole 019, 3

advice:
  let_the_ambulance_come:
    step: care
    text: "Même si elle revient à elle, laissez venir l'ambulance : cela peut recommencer."
    when: {code: "019"}
    except_when: cpr_or_death
    ref: Manuel, protocole 019, 4

examples:
  - name: 019.unconscious
    call:
      code: "019"
      findings: {speaks: false, breathes: true, obeys_commands: false, reacts_to_pain: false}
    level: 1
    resources: [ambulance, smur]
  - {name: 019.haemodynamic_instability, level: 1, resources: [ambulance, smur],
     call: {code: "019", findings: {haemodynamic_instability: true}}}
  - {name: 019.breathing_trouble, level: 1, resources: [ambulance, smur],
     call: {code: "019", findings: {short_of_breath: true}}}
  - {name: 019.still_out_lying_down, level: 2, resources: [ambulance, smur],
     call: {code: "019", findings: {still_out_lying_down: true}}}
  - {name: 019.unresponsive, level: 2, resources: [ambulance, smur],
     call: {code: "019", findings: {speaks: false, obeys_commands: false, reacts_to_pain: true}}}
  - {name: 019.impaired_consciousness, level: 3, resources: [pit],
     call: {code: "019", findings: {confused: true}}}
  - {name: 019.faint_at_risk, level: 4, resources: [pit],
     call: {code: "019", age: 75, findings: {brief_unconsciousness: true}}}
  - {name: 019.came_round, level: 5, resources: [ambulance],
     call: {code: "019", age: 74, findings: {brief_unconsciousness: true}}}
  - {name: "019 : reprise de conscience complète", level: 5, resources: [ambulance],
     call: {code: "019", age: 40, findings: {fully_recovered: true}}}
