id: archived
category_id: retention
title:
  - locale: en
    value: Archived
  - locale: fr
    value: Archivage
  - locale: es
    value: Archivado
description:
  - locale: en
    value: Data is stored with no end date, as a public record.
  - locale: fr
    value: Les données sont gardées sans limite, comme archives publiques.
  - locale: es
    value: Los datos se guardan sin fecha límite, como archivo público.
symbol_id: box
