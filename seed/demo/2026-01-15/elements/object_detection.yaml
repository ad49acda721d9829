id: object_detection
category_id: processing
title:
  - locale: en
    value: Object detection
  - locale: fr
    value: Détection d’objets
  - locale: es
    value: Detección de objetos
description:
  - locale: en
    value: Labels what is in a picture, such as a bicycle, a dog or a bag.
  - locale: fr
    value: 'Nomme ce qui figure sur une image : vélo, chien ou sac.'
  - locale: es
    value: Etiqueta lo que hay en una imagen, como una bicicleta, un perro o una bolsa.
symbol_id: eye
