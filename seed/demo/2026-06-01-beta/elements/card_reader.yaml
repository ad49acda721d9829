id: card_reader
category_id: technology
title:
  - locale: en
    value: Card reader
  - locale: fr
    value: Lecteur de cartes
  - locale: es
    value: Lector de tarjetas
description:
  - locale: en
    value: Reads a pass, a bank card or a phone held against it.
  - locale: fr
    value: Lit un abonnement, une carte bancaire ou un téléphone qu’on lui présente.
  - locale: es
    value: Lee un abono, una tarjeta bancaria o un móvil que se le acerca.
symbol_id: card
