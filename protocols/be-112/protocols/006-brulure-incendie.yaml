protocols:
  "006":
    label: Brûlure - Incendie
    ref: Manuel, protocole 006
    keywords: [brûlure, incendie]
    see_also: ["014", "024", "033"]
    note: Le tableau de gravité et les mots-clés manquent dans le texte transcrit.

instructions:
  burn_questions:
    text: >-
      Brûlure chimique : faites nommer le produit. Incendie : pensez au CO et aux cyanures.
      Plusieurs grands brûlés : pensez au plan BABI.
    when: {code: "006"}
    ref: Manuel, protocole 006, 3
  electrical_burn:
    text: Une brûlure électrique demande une équipe médicale.
    when: {code: "006"}
    ref: Manuel, protocole 006, théorie

advice:
  out_of_the_smoke:
    step: safety
    text: Éloignez les victimes de la fumée, mais n'entrez jamais dans un bâtiment en feu.
    when: {code: "006"}
    ref: Manuel, protocole 006, 4
  cool_burn:
    step: care
    text: >-
      Une fois tout danger électrique écarté, faites couler doucement sur la brûlure une eau à 15
      °C, à 15 cm, pendant 15 minutes. Ne la plongez pas dans l'eau.
    when: {code: "006"}
    except_when: cpr_or_death
    ref: Manuel, protocole 006, 4
  rinse_chemical:
    step: care
    text: >-
      Pour un produit chimique, rincez 20 minutes, sans chercher à le neutraliser. Ôtez bijoux et
      vêtements souillés sans vous exposer, puis posez un linge propre et gardez la personne au
      chaud.
    when: {code: "006"}
    except_when: cpr_or_death
    ref: Manuel, protocole 006, 4
    basis: interpretation
    note: Le titre de cette consigne manque ; ses gestes montrent qu'elle vise la brûlure chimique.

examples:
  - {name: "006 : sans tableau, une ambulance part", verdict: reflex, resources: [ambulance],
     call: {code: "006", findings: {speaks: true}}}
