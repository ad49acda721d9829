id: misidentification
category_id: risks
title:
  - locale: en
    value: Mistaken identity
  - locale: fr
    value: Erreur d’identification
  - locale: es
    value: Error de identificación
description:
  - locale: en
    value: The system may take one person or vehicle for another.
  - locale: fr
    value: Le système peut confondre deux personnes ou deux véhicules.
  - locale: es
    value: El sistema puede confundir a una persona o un vehículo con otro.
symbol_id: face
