id: chat_assistant
category_id: processing
title:
  - locale: en
    value: Chat assistant
  - locale: fr
    value: Assistant conversationnel
  - locale: es
    value: Asistente conversacional
description:
  - locale: en
    value: A language model writes answers to people's questions, and can be wrong.
  - locale: fr
    value: Un modèle de langage rédige des réponses aux questions, et peut se tromper.
  - locale: es
    value: Un modelo de lenguaje redacta respuestas a las preguntas, y puede equivocarse.
symbol_id: speech
