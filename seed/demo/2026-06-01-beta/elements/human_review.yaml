id: human_review
category_id: processing
title:
  - locale: en
    value: Human review
  - locale: fr
    value: Vérification humaine
  - locale: es
    value: Revisión humana
description:
  - locale: en
    value: A person checks the result before anything is done about it.
  - locale: fr
    value: Une personne vérifie le résultat avant toute action.
  - locale: es
    value: Una persona comprueba el resultado antes de actuar.
symbol_id: person
