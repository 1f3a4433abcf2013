%YAML 1.2
---
schema: https://railtoolkit.org/schema/running-path.json
schema_version: "2024.07"
paths:
  - id: sample
    description: Against the mileage, with values left out
    characteristic_sections:
      - position: 5200
        speed: 80
      - position: 3949.5
        speed: &fast 120
        resistance: -2.5
      - position: 3200
        resistance: 4
      - {position: 2500, speed: *fast}
      - position: 1700
        speed: 62.5
      - position: 1000
        speed: 62.5
