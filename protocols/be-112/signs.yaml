# The findings that several protocols use.

findings:
  cardiac_history:
    question: >-
      A-t-elle une maladie du cœur ou des artères (infarctus, angor, pontage, trouble du rythme) ?
    ref: Manuel, 011, 026
  diabetes: {question: "Est-elle diabétique ?", ref: "Manuel, 011, 026"}
  fever: {question: "A-t-elle de la fièvre ?", ref: "Manuel, 011, 013"}
  hypertension: {question: "A-t-elle de l'hypertension ?", ref: "Manuel, 011, 013"}
  nausea: {question: "A-t-elle des nausées ?", ref: "Manuel, 011, 013"}
  usual_treatment_fails:
    question: Son traitement habituel est-il resté sans effet ?
    ref: Manuel, 010, 011
  vomiting: {question: "A-t-elle vomi ?", ref: "Manuel, 011, 013"}
