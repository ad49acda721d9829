id: data
name:
  - locale: en
    value: Data
  - locale: fr
    value: Données
  - locale: es
    value: Datos
description:
  - locale: en
    value: What the system gathers.
  - locale: fr
    value: Ce que le système recueille.
  - locale: es
    value: Lo que recoge el sistema.
prompt:
  - locale: en
    value: What is collected?
  - locale: fr
    value: Que recueille-t-on ?
  - locale: es
    value: ¿Qué se recoge?
order: 4
datachain_type: demo
shape: circle
element_variables:
  - id: details
    label:
      - locale: en
        value: Details
      - locale: fr
        value: Précisions
      - locale: es
        value: Detalles
element_context:
  id: identifiability
  name:
    - locale: en
      value: Identifiability
    - locale: fr
      value: Identification
    - locale: es
      value: Identificación
  description:
    - locale: en
      value: Whether a person can be picked out.
    - locale: fr
      value: Indique si une personne peut être reconnue.
    - locale: es
      value: Indica si se puede reconocer a una persona.
  values:
    - id: anonymous
      name:
        - locale: en
          value: Anonymous
        - locale: fr
          value: Anonyme
        - locale: es
          value: Anónimo
      description:
        - locale: en
          value: Nobody can be picked out.
        - locale: fr
          value: Personne ne peut être reconnu.
        - locale: es
          value: No se puede reconocer a nadie.
      color: '#8FD3C1'
    - id: masked
      name:
        - locale: en
          value: Masked
        - locale: fr
          value: Masqué
        - locale: es
          value: Enmascarado
      description:
        - locale: en
          value: Identifying parts are removed at once.
        - locale: fr
          value: Les éléments identifiants sont aussitôt retirés.
        - locale: es
          value: Las partes identificativas se eliminan al momento.
      color: '#24568F'
    - id: identifying
      name:
        - locale: en
          value: Identifying
        - locale: fr
          value: Identifiant
        - locale: es
          value: Identificativo
      description:
        - locale: en
          value: A person can be picked out.
        - locale: fr
          value: Une personne peut être reconnue.
        - locale: es
          value: Se puede reconocer a una persona.
      color: '#F4B942'
