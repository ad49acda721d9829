id: noise_meter
category_id: technology
title:
  - locale: en
    value: Noise meter
  - locale: fr
    value: Sonomètre
  - locale: es
    value: Sonómetro
description:
  - locale: en
    value: Measures loudness only, and keeps no recording.
  - locale: fr
    value: Mesure seulement le volume sonore, sans rien enregistrer.
  - locale: es
    value: Solo mide el volumen y no guarda grabaciones.
symbol_id: sound
