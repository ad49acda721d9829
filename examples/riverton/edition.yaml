name: riverton
extends: demo
notes: A model-written example for an imaginary town, with one element of its own and some German.
