# An invented high-speed multiple unit of eight cars.
schema: https://railtoolkit.org/schema/rolling-stock.json
schema_version: "2022.05"
trains:
  - {id: high-speed, name: High-speed train, formation: [unit]}
vehicles:
  - id: unit
    name: Eight-car unit
    vehicle_type: multiple unit
    length: 200
    mass: 420
    load_limit: 40
    speed_limit: 300
    rotation_mass: 1.05
    tractive_effort: [[0, 300000], [100, 285000], [125, 230000], [150, 192000], [200, 144000], [250, 115200], [300, 96000]]
