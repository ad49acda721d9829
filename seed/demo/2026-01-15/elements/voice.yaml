id: voice
category_id: data
title:
  - locale: en
    value: Voice recordings
  - locale: fr
    value: Enregistrements de voix
  - locale: es
    value: Grabaciones de voz
description:
  - locale: en
    value: What was said, and how it sounded.
  - locale: fr
    value: Ce qui a été dit, et le son de la voix.
  - locale: es
    value: Lo que se dijo y cómo sonó.
symbol_id: speech
