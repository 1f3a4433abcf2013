# An invented electric multiple unit of four cars.
schema: https://railtoolkit.org/schema/rolling-stock.json
schema_version: "2022.05"
trains:
  - {id: regional, name: Regional train, formation: [unit]}
vehicles:
  - id: unit
    name: Four-car unit
    vehicle_type: multiple unit
    length: 76
    mass: 135
    load_limit: 30
    speed_limit: 160
    rotation_mass: 1.08
    tractive_effort: [[0, 180000], [50, 180000], [60, 150000], [80, 112500], [100, 90000], [130, 69200], [160, 56200]]
