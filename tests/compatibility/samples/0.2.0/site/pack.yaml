format: 1
name: sample
version: "1"
title: Exemple
extends: sdis91
rules:
  transfer_unanswered: {delay: 45 s}
escalation:
  steps: [{after: 1 s, to: room_chief}]
