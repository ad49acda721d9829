id: door_counter
category_id: technology
title:
  - locale: en
    value: Door counter
  - locale: fr
    value: Compteur de passages
  - locale: es
    value: Contador de accesos
description:
  - locale: en
    value: Counts each time that an infrared beam across a doorway is broken.
  - locale: fr
    value: Compte chaque coupure d’un faisceau infrarouge placé dans une entrée.
  - locale: es
    value: Cuenta cada vez que se corta un haz infrarrojo en una puerta.
symbol_id: people
