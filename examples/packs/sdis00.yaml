format: 1
name: sdis00
version: "2026.1"
title: Exemple de pack départemental
extends: fr-national
grounds:
  infant_malaise: {label: Malaise du nourrisson, basis: local_default,
                   when: {all: [{complaint: malaise}, {age: {under: 1}}]}}
rules:
  bilan_late: {delay: 20 min}
