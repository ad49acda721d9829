id: plate_reader
category_id: technology
title:
  - locale: en
    value: Licence plate reader
  - locale: fr
    value: Lecteur de plaques
  - locale: es
    value: Lector de matrículas
description:
  - locale: en
    value: Photographs passing vehicles and turns each plate into text.
  - locale: fr
    value: Photographie les véhicules et transcrit chaque plaque.
  - locale: es
    value: Fotografía los vehículos y convierte cada matrícula en texto.
symbol_id: car
