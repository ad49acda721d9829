id: right_to_erase
category_id: rights
title:
  - locale: en
    value: Have your data erased
  - locale: fr
    value: Faire effacer vos données
  - locale: es
    value: Borrar sus datos
description:
  - locale: en
    value: You can ask for what is held about you to be deleted.
  - locale: fr
    value: Vous pouvez demander la suppression de vos données.
  - locale: es
    value: Puede pedir que se eliminen sus datos.
symbol_id: bin
