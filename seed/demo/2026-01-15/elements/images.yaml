id: images
category_id: data
title:
  - locale: en
    value: Images
  - locale: fr
    value: Images
  - locale: es
    value: Imágenes
description:
  - locale: en
    value: Photographs or video of a place and whoever is in it.
  - locale: fr
    value: Des photos ou vidéos d’un lieu et des personnes présentes.
  - locale: es
    value: Fotos o vídeos de un lugar y de quienes están en él.
symbol_id: eye
