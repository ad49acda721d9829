id: face_recognition
category_id: processing
title:
  - locale: en
    value: Face recognition
  - locale: fr
    value: Reconnaissance faciale
  - locale: es
    value: Reconocimiento facial
description:
  - locale: en
    value: Compares a face with stored pictures to tell who someone is.
  - locale: fr
    value: Compare un visage à des photos enregistrées pour identifier quelqu’un.
  - locale: es
    value: Compara un rostro con fotos guardadas para identificar a alguien.
symbol_id: face
context:
  id: matching
  name:
    - locale: en
      value: Matching
    - locale: fr
      value: Comparaison
    - locale: es
      value: Comparación
  description:
    - locale: en
      value: What a face is compared with.
    - locale: fr
      value: Ce à quoi un visage est comparé.
    - locale: es
      value: Con qué se compara un rostro.
  values:
    - id: one_to_one
      name:
        - locale: en
          value: Your own photo
        - locale: fr
          value: Votre propre photo
        - locale: es
          value: Su propia foto
      description:
        - locale: en
          value: Only a photo that you present.
        - locale: fr
          value: Seulement une photo que vous présentez.
        - locale: es
          value: Solo una foto que usted presenta.
      color: '#F4B942'
    - id: watchlist
      name:
        - locale: en
          value: A watchlist
        - locale: fr
          value: Une liste de surveillance
        - locale: es
          value: Una lista de vigilancia
      description:
        - locale: en
          value: Photos of many people.
        - locale: fr
          value: Les photos de nombreuses personnes.
        - locale: es
          value: Fotos de muchas personas.
      color: '#A3291F'
