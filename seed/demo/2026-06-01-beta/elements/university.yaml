id: university
category_id: accountable
title:
  - locale: en
    value: University
  - locale: fr
    value: Université
  - locale: es
    value: Universidad
description:
  - locale: en
    value: A research team running a study with ethical approval.
  - locale: fr
    value: Une équipe de recherche qui mène une étude validée par un comité d’éthique.
  - locale: es
    value: Un equipo de investigación con un estudio aprobado por un comité de ética.
symbol_id: book
