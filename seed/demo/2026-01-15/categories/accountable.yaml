id: accountable
name:
  - locale: en
    value: Who is accountable
  - locale: fr
    value: Responsable
  - locale: es
    value: Responsable
description:
  - locale: en
    value: The organizations that answer for the system.
  - locale: fr
    value: Les organisations qui répondent du système.
  - locale: es
    value: Las organizaciones que responden del sistema.
prompt:
  - locale: en
    value: Who runs it?
  - locale: fr
    value: Qui le gère ?
  - locale: es
    value: ¿Quién lo gestiona?
order: 2
datachain_type: demo
shape: hexagon
required: true
element_variables:
  - id: name
    label:
      - locale: en
        value: Name
      - locale: fr
        value: Nom
      - locale: es
        value: Nombre
    required: true
element_context:
  id: role
  name:
    - locale: en
      value: Role
    - locale: fr
      value: Rôle
    - locale: es
      value: Función
  description:
    - locale: en
      value: The organization's part.
    - locale: fr
      value: Le rôle de l’organisation.
    - locale: es
      value: El papel de la organización.
  values:
    - id: operator
      name:
        - locale: en
          value: Operator
        - locale: fr
          value: Exploitant
        - locale: es
          value: Operador
      description:
        - locale: en
          value: Decides how the system is used.
        - locale: fr
          value: Décide de l’usage du système.
        - locale: es
          value: Decide cómo se usa el sistema.
      color: null
    - id: supplier
      name:
        - locale: en
          value: Supplier
        - locale: fr
          value: Fournisseur
        - locale: es
          value: Proveedor
      description:
        - locale: en
          value: Builds or maintains the system.
        - locale: fr
          value: Fabrique ou entretient le système.
        - locale: es
          value: Fabrica o mantiene el sistema.
      color: null
