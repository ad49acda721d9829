id: right_to_correct
category_id: rights
title:
  - locale: en
    value: Correct your data
  - locale: fr
    value: Corriger vos données
  - locale: es
    value: Corregir sus datos
description:
  - locale: en
    value: You can have mistakes put right.
  - locale: fr
    value: Vous pouvez faire rectifier les erreurs.
  - locale: es
    value: Puede hacer que se rectifiquen los errores.
symbol_id: pencil
