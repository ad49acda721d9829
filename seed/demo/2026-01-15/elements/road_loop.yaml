id: road_loop
category_id: technology
title:
  - locale: en
    value: Road loop
  - locale: fr
    value: Boucle routière
  - locale: es
    value: Espira en la calzada
description:
  - locale: en
    value: A wire under the road that senses metal above it.
  - locale: fr
    value: Un câble sous la chaussée qui détecte le métal au-dessus de lui.
  - locale: es
    value: Un cable bajo la calzada que detecta el metal que pasa por encima.
symbol_id: parking
