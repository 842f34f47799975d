# The Abilene backbone of Internet2: 11 US cities, with the origin in New York.
# Positions are the cities' longitude and latitude. A link's cost is the
# great-circle distance in km, and its delay that of light in fibre, 5 µs a km.
# The 10 Gbit/s of the real links is far above this traffic, and is left out.
topology:
  nodes:
    - {name: New York, position: [-74.01, 40.71]}
    - {name: Washington, position: [-77.04, 38.9]}
    - {name: Atlanta, position: [-84.39, 33.75]}
    - {name: Chicago, position: [-87.63, 41.88]}
    - {name: Indianapolis, position: [-86.16, 39.77]}
    - {name: Kansas City, position: [-94.58, 39.1]}
    - {name: Houston, position: [-95.37, 29.76]}
    - {name: Denver, position: [-104.99, 39.74]}
    - {name: Los Angeles, position: [-118.24, 34.05]}
    - {name: Sunnyvale, position: [-122.04, 37.37]}
    - {name: Seattle, position: [-122.33, 47.61]}
  links:
    - {from: New York, to: Washington, delay: 1.64ms, cost: 328}
    - {from: New York, to: Chicago, delay: 5.72ms, cost: 1144}
    - {from: Washington, to: Atlanta, delay: 4.36ms, cost: 872}
    - {from: Atlanta, to: Indianapolis, delay: 3.44ms, cost: 688}
    - {from: Atlanta, to: Houston, delay: 5.64ms, cost: 1128}
    - {from: Chicago, to: Indianapolis, delay: 1.325ms, cost: 265}
    - {from: Indianapolis, to: Kansas City, delay: 3.635ms, cost: 727}
    - {from: Kansas City, to: Houston, delay: 5.205ms, cost: 1041}
    - {from: Kansas City, to: Denver, delay: 4.485ms, cost: 897}
    - {from: Houston, to: Los Angeles, delay: 11.03ms, cost: 2206}
    - {from: Denver, to: Sunnyvale, delay: 7.515ms, cost: 1503}
    - {from: Denver, to: Seattle, delay: 8.205ms, cost: 1641}
    - {from: Los Angeles, to: Sunnyvale, delay: 2.52ms, cost: 504}
    - {from: Sunnyvale, to: Seattle, delay: 5.695ms, cost: 1139}
cache:
  size: 50
  placement: lce
catalogs:
  - prefix: /lab
    objects: 1000
    origins: [New York]  # every other city has a consumer
    popularity: {kind: zipf, alpha: 0.8}
    rate: 40
run: {warmup: auto, duration: 15s}
