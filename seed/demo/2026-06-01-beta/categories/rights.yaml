id: rights
name:
  - locale: en
    value: Your rights
  - locale: fr
    value: Vos droits
  - locale: es
    value: Sus derechos
description:
  - locale: en
    value: What people can ask for.
  - locale: fr
    value: Ce que chacun peut demander.
  - locale: es
    value: Lo que cada persona puede pedir.
prompt:
  - locale: en
    value: What can you do?
  - locale: fr
    value: Que pouvez-vous faire ?
  - locale: es
    value: ¿Qué puede hacer?
order: 8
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
