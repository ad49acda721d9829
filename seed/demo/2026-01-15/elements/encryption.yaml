id: encryption
category_id: processing
title:
  - locale: en
    value: Encryption
  - locale: fr
    value: Chiffrement
  - locale: es
    value: Cifrado
description:
  - locale: en
    value: Scrambles data so that only those with the key can read it.
  - locale: fr
    value: Rend les données illisibles pour qui n’a pas la clé.
  - locale: es
    value: Hace los datos ilegibles para quien no tenga la clave.
symbol_id: lock
