id: purpose_creep
category_id: risks
title:
  - locale: en
    value: Use for other ends
  - locale: fr
    value: Détournement d’usage
  - locale: es
    value: Uso para otros fines
description:
  - locale: en
    value: Data gathered for one reason may later be wanted for another.
  - locale: fr
    value: Des données recueillies dans un but peuvent être convoitées pour un autre.
  - locale: es
    value: Los datos recogidos con un fin pueden acabar usándose para otro.
symbol_id: eye
