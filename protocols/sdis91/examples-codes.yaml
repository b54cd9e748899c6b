# Model-labelled from annexe 1: each code alone, with no place and no answer.

examples:
  - name: ABG0
    call: {code: ABG0}
    grounds: [ABG0]
    resources: [VSSUAP]
    says: [rien boire, cordon]
  - name: ABP0
    call: {code: ABP0}
    grounds: [ABP0]
    resources: [VSSUAP, FPT]
  - name: AAM0
    call: {code: AAM0}
    grounds: [AAM0]
    resources: [VSSUAP]
  - name: AAN0
    call: {code: AAN0}
    grounds: [AAN0]
    resources: [VSSUAP]
  - name: AAP0
    call: {code: AAP0}
    grounds: [AAP0]
    resources: [VSSUAP]
  - name: AAQ0
    call: {code: AAQ0}
    grounds: [AAQ0]
    resources: [VSSUAP]
  - name: AAR0
    call: {code: AAR0}
    grounds: [AAR0]
    says: [libérez son nez]
    resources: [VLCG, VSSUAP, VSR]
  - name: AAS0
    call: {code: AAS0}
    grounds: [AAS0]
    resources: [VSSUAP]
  - name: AAU0
    call: {code: AAU0}
    grounds: [AAU0]
    resources: [VSSUAP]
  - name: AAV0
    call: {code: AAV0}
    grounds: [AAV0]
    resources: [VLCG, VSSUAP, VSR]
  - name: AAW0
    call: {code: AAW0}
    grounds: [AAW0]
    resources: [VSSUAP]
  - name: ABA0
    call: {code: ABA0}
    grounds: [ABA0]
    resources: [VSSUAP]
    says: [éloignez, 10 minutes]
  - name: ABR0
    call: {code: ABR0}
    grounds: [ABR0]
    resources: [VSSUAP]
  - name: ABB0
    call: {code: ABB0}
    grounds: [ABB0]
    resources: [VSSUAP]
    says: [décrochez]
  - name: ABC0
    call: {code: ABC0}
    grounds: [ABC0]
    resources: [VSSUAP, FPT]
  - name: ABV0
    call: {code: ABV0}
    grounds: [ABV0]
    resources: [VSSUAP, FPT]
  - name: AAZ0
    call: {code: AAZ0}
    grounds: [AAZ0]
    resources: [VSSUAP]
    says: [garrot]
  - name: ABD0
    call: {code: ABD0}
    grounds: [ABD0]
    resources: [VLCG, VSSUAP, 1er échelon SN, 2e échelon SN, CU SAL, VLSM]
  - name: ABE0
    call: {code: ABE0}
    grounds: [ABE0]
    resources: [VSSUAP]
    says: [AVC]
  - name: ABF0
    call: {code: ABF0}
    grounds: [ABF0]
    resources: [VSSUAP]
  - name: AAA0
    call: {code: AAA0}
    grounds: [AAA0, cardiac_arrest]
    resources: [VSSUAP]
    says: [défibrillateur, gardez l'appelant en ligne]
  - name: AAJ0
    call: {code: AAJ0}
    grounds: [AAJ0]
    resources: [VSSUAP, VTU]
  - name: AAB0
    call: {code: AAB0}
    grounds: [AAB0]
    resources: [VSSUAP]
    says: [PLS]
  - name: AAC0
    call: {code: AAC0}
    grounds: [AAC0]
    says: [cinq fois, perd connaissance]
    resources: [VSSUAP]
  - name: AAD0
    call: {code: AAD0}
    grounds: [AAD0]
    resources: [VSSUAP]
    says: [ECG]
  - name: AAE0
    call: {code: AAE0}
    grounds: [AAE0]
    resources: [VSSUAP]
  - name: AAF0
    call: {code: AAF0}
    grounds: [AAF0]
    resources: [VSSUAP]
  - name: AAG0
    call: {code: AAG0}
    grounds: [AAG0]
    resources: [VSSUAP]
  - name: AAH0
    call: {code: AAH0}
    grounds: [AAH0]
    resources: [VLCG, VSSUAP, FPT]
  - name: AAI0
    call: {code: AAI0}
    grounds: [AAI0]
    resources: [VLCG, VSSUAP, FPT, VLSM]
    says: [monoxyde]
  - name: AAK0
    call: {code: AAK0}
    grounds: [AAK0]
    resources: [VSSUAP]
  - name: ABU0
    call: {code: ABU0}
    grounds: [ABU0]
    resources: [VLCG, VSSUAP, VCYNO]
  - name: ABN0
    call: {code: ABN0}
    grounds: [ABN0]
    resources: [VLCG, VSSUAP, FPT, VCYNO, VLSM, 1er échelon SD]
  - name: ABI0
    call: {code: ABI0}
    grounds: [ABI0]
    resources: [VSSUAP]
  - name: ABJ0
    call: {code: ABJ0}
    grounds: [ABJ0]
    resources: [VLCG, VSSUAP]
  - name: ABK0
    call: {code: ABK0}
    grounds: [ABK0]
    resources: [VLCG, VSSUAP, VPL]
  - name: ABL0
    call: {code: ABL0}
    grounds: [ABL0]
    resources: [VLCG, VSSUAP, EPS, VLSM, 1er échelon GRIMP]
  - name: ABM0
    call: {code: ABM0}
    grounds: [ABM0]
    resources: [VLCG, VSSUAP, FPT]
  - name: ABL5
    call: {code: ABL5}
    grounds: [ABL5]
    resources: [VLCG, VSSUAP, FPT, VLSM, 1er échelon GRIMP]
  - name: ABT0
    call: {code: ABT0}
    grounds: [ABT0]
    resources: [VLCG, VSSUAP, FPT]
  - name: ABO0
    call: {code: ABO0}
    grounds: [ABO0]
    resources: [VLCG, VSSUAP]
  - name: ABI5
    call: {code: ABI5}
    grounds: [ABI5]
    resources: [VSSUAP]
    says: [une arme, aérez]
  - name: BBK0
    call: {code: BBK0}
    grounds: [BBK0]
    resources: [VSSUAP]
  - name: BBL0
    call: {code: BBL0}
    grounds: [BBL0]
    resources: [VSSUAP]

  - name: CAA0
    call: {code: CAA0}
    verdict: regulate
    resources: [VSSUAP]
  - name: CAE0
    call: {code: CAE0}
    verdict: regulate
    resources: [VSSUAP]
  - name: CAL5
    call: {code: CAL5}
    verdict: regulate
    resources: [VSSUAP]
  - name: CAR0
    call: {code: CAR0}
    verdict: regulate
    resources: [VSSUAP]
  - name: CAR1
    call: {code: CAR1}
    verdict: regulate
    resources: [VSSUAP]
  - name: CAR5
    call: {code: CAR5}
    verdict: regulate
    resources: [VSSUAP]
  - name: CAR9
    call: {code: CAR9}
    verdict: regulate
    resources: [VSSUAP]
  - name: CAQ0
    call: {code: CAQ0}
    verdict: regulate
    resources: [VSSUAP]
  - name: CAS0
    call: {code: CAS0}
    verdict: regulate
    resources: [VSSUAP]

  - name: DAA0
    call: {code: DAA0}
    verdict: undetermined
    resources: [VSSUAP]
  - name: DAB0
    call: {code: DAB0}
    verdict: undetermined
    resources: [VSSUAP]
  - name: DAF0
    call: {code: DAF0}
    verdict: undetermined
    resources: [VSSUAP]
  - name: DAC0
    call: {code: DAC0}
    verdict: undetermined
    resources: [VTU]
  - name: DAD0
    call: {code: DAD0}
    verdict: undetermined
    resources: [VTU]
  - name: DAE0
    call: {code: DAE0}
    verdict: undetermined
    resources: [VSSUAP]
  - name: DAH0
    call: {code: DAH0}
    verdict: undetermined
    resources: [VLSM]
  - name: DAI0
    call: {code: DAI0}
    verdict: undetermined
    resources: [VLCG, VSSUAP, FPT]
  - name: DAK0
    call: {code: DAK0}
    verdict: undetermined
    resources: []
  - name: DBB0
    call: {code: DBB0}
    verdict: undetermined
    resources: [VTU]
  - name: DBC0
    call: {code: DBC0}
    verdict: undetermined
    resources: [VTU]
  - name: DBD0
    call: {code: DBD0}
    verdict: undetermined
    resources: [VSSUAP]
  - name: DBE0
    call: {code: DBE0}
    verdict: undetermined
    resources: [VSSUAPBA]
  - name: DBF0
    call: {code: DBF0}
    verdict: undetermined
    resources: [VSSUAP]
