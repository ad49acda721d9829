id: microphone
category_id: technology
title:
  - locale: en
    value: Microphone
  - locale: fr
    value: Microphone
  - locale: es
    value: Micrófono
description:
  - locale: en
    value: Picks up sound nearby, which can include speech.
  - locale: fr
    value: Capte les sons proches, parfois des conversations.
  - locale: es
    value: Capta el sonido cercano, que puede incluir conversaciones.
symbol_id: microphone
