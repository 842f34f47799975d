Creator "a tool"
graph [
  label "Campus [main]"
  node [ id 0 label "Z&#252;rich" Longitude 0 Latitude 0 Internal 1 ]
  node [ id 1 label "None" Longitude 0 Latitude 1.0 ]
  node [ id 2 label "None" graphics [ x 5 y 6 Line [ point [ x 1 ] ] ] ]
  # A node with no link.
  node [ id 3 ]
  edge [ source 0 target 1 LinkSpeedRaw 1.0E9 ]
  edge [ source 1 target 0 LinkSpeedRaw 2500000000.0 ]
  edge [ source 1 target 1 ]
  edge [ source 1 target 2 dist 300.5 ]
  edge [ source 0 target 2 ]
]
