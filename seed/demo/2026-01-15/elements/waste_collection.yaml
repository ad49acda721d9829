id: waste_collection
category_id: purpose
title:
  - locale: en
    value: Waste collection
  - locale: fr
    value: Collecte des déchets
  - locale: es
    value: Recogida de residuos
description:
  - locale: en
    value: Sends trucks only to the bins that are nearly full.
  - locale: fr
    value: N’envoie les camions que vers les poubelles presque pleines.
  - locale: es
    value: Envía los camiones solo a los contenedores casi llenos.
symbol_id: bin
