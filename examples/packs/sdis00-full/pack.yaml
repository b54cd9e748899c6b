# A fictional département. Its rules show the format and are not medical advice.
format: 1
name: sdis00-full
version: "2026.2"
title: Exemple de pack en plusieurs fichiers
extends: ../sdis00.yaml

findings:
  alone_at_home:
    question: La personne est-elle seule chez elle ?
    volunteered: yes
    basis: local_default

grounds:
  on_ground_after_fall:
    also_when: {all: [{complaint: fall}, alone_at_home]}

roles:
  duty_officer: {fr: Officier de permanence, en: Duty officer}

rules:
  regulation_late:
    delay: 10 min
    escalate_to:
      - {to: duty_officer, from: "20:00", until: "08:00"}
      - {to: regulator}
  status_out_of_sequence: {enabled: no}
  urgent_message_unheard:
    label: {fr: Message urgent sans suite, en: Urgent message with no sequel}
    per: unit
    after: [{type: unit.status, status: "04"}]
    expect: [bilan.sent, unit.released]
    delay: 5 min
    severity: warning
    message:
      fr: "{subject} a demandé la parole en urgence il y a {delay}. Rappelez-le."
      en: "{subject} asked to speak urgently {delay} ago. Call it back."
    for_crra:
      fr: Un bilan urgent de {subject} tarde. Demandez-le au CTA.
      en: An urgent bilan from {subject} is late. Ask the CTA for it.
    basis: local_default
