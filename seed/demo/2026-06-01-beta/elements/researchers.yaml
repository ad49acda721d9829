id: researchers
category_id: access
title:
  - locale: en
    value: Shared with researchers
  - locale: fr
    value: Partage avec des chercheurs
  - locale: es
    value: Compartido con investigadores
description:
  - locale: en
    value: Approved studies get data from which names have been removed.
  - locale: fr
    value: Des études agréées reçoivent des données sans noms.
  - locale: es
    value: Los estudios aprobados reciben datos sin nombres.
symbol_id: book
