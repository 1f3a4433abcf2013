# An invented freight train of 700 m: two locomotives and twenty container wagons.
schema: https://railtoolkit.org/schema/rolling-stock.json
schema_version: "2022.05"
trains:
  - id: freight
    name: Long freight train
    formation: [locomotive, locomotive, wagon, wagon, wagon, wagon, wagon, wagon, wagon, wagon, wagon, wagon,
                wagon, wagon, wagon, wagon, wagon, wagon, wagon, wagon, wagon, wagon]
vehicles:
  - id: locomotive
    name: Electric locomotive
    vehicle_type: traction unit
    length: 20
    mass: 90
    speed_limit: 140
    rotation_mass: 1.1
    tractive_effort: [[0, 300000], [60, 270000], [80, 225000], [100, 180000], [140, 128000]]
  - id: wagon
    name: Container wagon
    vehicle_type: freight
    length: 33
    mass: 28
    load_limit: 47
    speed_limit: 100
    rotation_mass: 1.04
