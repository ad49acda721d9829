id: risks
name:
  - locale: en
    value: Risks
  - locale: fr
    value: Risques
  - locale: es
    value: Riesgos
description:
  - locale: en
    value: What could go wrong, and what is done about it.
  - locale: fr
    value: Ce qui peut mal tourner, et les parades prévues.
  - locale: es
    value: Qué puede salir mal y qué se hace al respecto.
prompt:
  - locale: en
    value: What could go wrong?
  - locale: fr
    value: Quels sont les risques ?
  - locale: es
    value: ¿Qué puede salir mal?
order: 9
datachain_type: demo
shape: octagon
element_variables:
  - id: details
    label:
      - locale: en
        value: Details
      - locale: fr
        value: Précisions
      - locale: es
        value: Detalles
  - id: safeguards
    label:
      - locale: en
        value: Safeguards
      - locale: fr
        value: Garanties
      - locale: es
        value: Garantías
    kind: multi_select_enum
    options:
      - id: independent_audit
        name:
          - locale: en
            value: Independent audit
          - locale: fr
            value: Audit indépendant
          - locale: es
            value: Auditoría independiente
        description:
          - locale: en
            value: Outsiders test the system every year.
          - locale: fr
            value: Des tiers testent le système chaque année.
          - locale: es
            value: Terceros prueban el sistema cada año.
        applies_to:
          - misidentification
          - unequal_accuracy
          - data_leak
          - purpose_creep
      - id: second_check
        name:
          - locale: en
            value: Second check
          - locale: fr
            value: Double vérification
          - locale: es
            value: Doble comprobación
        description:
          - locale: en
            value: A person confirms each match.
          - locale: fr
            value: Une personne confirme chaque correspondance.
          - locale: es
            value: Una persona confirma cada coincidencia.
        applies_to:
          - misidentification
          - unequal_accuracy
      - id: access_log
        name:
          - locale: en
            value: Access log
          - locale: fr
            value: Journal des accès
          - locale: es
            value: Registro de accesos
        description:
          - locale: en
            value: Every use of the data is recorded.
          - locale: fr
            value: Chaque usage des données est consigné.
          - locale: es
            value: Cada uso de los datos queda registrado.
        applies_to:
          - data_leak
          - purpose_creep
