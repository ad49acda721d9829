id: processing
name:
  - locale: en
    value: Processing
  - locale: fr
    value: Traitement
  - locale: es
    value: Tratamiento
description:
  - locale: en
    value: What is done with the data.
  - locale: fr
    value: Ce qui est fait des données.
  - locale: es
    value: Qué se hace con los datos.
prompt:
  - locale: en
    value: How is it used?
  - locale: fr
    value: Comment sont-elles traitées ?
  - locale: es
    value: ¿Cómo se tratan?
order: 5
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
  id: oversight
  name:
    - locale: en
      value: Oversight
    - locale: fr
      value: Supervision
    - locale: es
      value: Supervisión
  description:
    - locale: en
      value: Whether a person checks the result.
    - locale: fr
      value: Indique si une personne vérifie le résultat.
    - locale: es
      value: Indica si una persona revisa el resultado.
  required: false
  values:
    - id: checked
      name:
        - locale: en
          value: Checked by a person
        - locale: fr
          value: Vérifié par une personne
        - locale: es
          value: Revisado por una persona
      description:
        - locale: en
          value: A person looks at the result before it is used.
        - locale: fr
          value: Une personne examine le résultat avant son utilisation.
        - locale: es
          value: Una persona mira el resultado antes de usarlo.
    - id: unchecked
      name:
        - locale: en
          value: Automatic
        - locale: fr
          value: Automatique
        - locale: es
          value: Automático
      description:
        - locale: en
          value: The result is used with nobody looking at it.
        - locale: fr
          value: Le résultat est utilisé sans que personne ne l’examine.
        - locale: es
          value: El resultado se usa sin que nadie lo mire.
