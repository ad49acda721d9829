id: purpose
name:
  - locale: en
    value: Purpose
  - locale: fr
    value: Finalité
  - locale: es
    value: Finalidad
description:
  - locale: en
    value: What the system is for.
  - locale: fr
    value: Ce à quoi sert le système.
  - locale: es
    value: Para qué sirve el sistema.
prompt:
  - locale: en
    value: Why is it here?
  - locale: fr
    value: Pourquoi est-il là ?
  - locale: es
    value: ¿Por qué está aquí?
order: 1
datachain_type: demo
shape: hexagon
required: true
element_variables:
  - id: details
    label:
      - locale: en
        value: Details
      - locale: fr
        value: Précisions
      - locale: es
        value: Detalles
