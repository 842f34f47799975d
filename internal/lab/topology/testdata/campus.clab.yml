name: campus
topology:
  defaults: {kind: linux}
  nodes:
    spine:
      image: ${IMAGE:=none}
      exec: ["touch /tmp/never"]
      labels: {graph-posX: "1", graph-posY: "2"}
    007:
    leaf: {}
  links:
    - endpoints: ["spine:e1-1", "007:eth1"]
    - type: veth
      endpoints:
        - {node: spine, interface: e1-2}
        - {node: leaf, interface: eth1}
    - endpoints: ["leaf:eth2", "host:leaf-eth2"]
    - {type: dummy, endpoint: {node: leaf, interface: d0}}
