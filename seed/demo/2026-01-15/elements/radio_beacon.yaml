id: radio_beacon
category_id: technology
title:
  - locale: en
    value: Radio beacon
  - locale: fr
    value: Balise radio
  - locale: es
    value: Baliza de radio
description:
  - locale: en
    value: Broadcasts a short code that an app can use to tell where it is.
  - locale: fr
    value: Émet un code court qui permet à une application de se situer.
  - locale: es
    value: Emite un código corto con el que una aplicación sabe dónde está.
symbol_id: waves
