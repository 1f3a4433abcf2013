%YAML 1.2
---
path:
  id: sample
  characteristic_sections:
    - [0, 80, 0]
    - [1250.5, 120, -2.5]
    - [2000, 120, 4]
    - [3500, 62.5, 4]
    - [4200, 62.5, 0]
