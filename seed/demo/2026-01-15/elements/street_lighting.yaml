id: street_lighting
category_id: purpose
title:
  - locale: en
    value: Street lighting
  - locale: fr
    value: Éclairage public
  - locale: es
    value: Alumbrado público
description:
  - locale: en
    value: Brightens lamps as someone approaches and dims them afterwards.
  - locale: fr
    value: Augmente l’éclairage à l’approche d’un passant, puis le réduit.
  - locale: es
    value: Sube la luz cuando alguien se acerca y la baja después.
symbol_id: bulb
