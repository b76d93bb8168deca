kind: structure
nodes: {a: [0, 0], b: [3, 0], c: [8, 0], d: [11, 0], e: [11, 4]}
members:
  ab: {from: a, to: b, EI: 160000}
  bc: {from: b, to: c, hinges: [to], EI: 160000}
  cd: {from: c, to: d, EI: 160000, alpha: 0.00001, h: 0.5}
  de: {from: d, to: e, EI: 80000}
supports: {a: {fix: [x, z, phi]}, e: {fix: [x, z, phi]}}
loads: [{member: cd, qz: 15}, {node: b, M: 24}, {member: cd, dT: 40}]
method: displacement-method
ask: [ab.M@1, de.M@0, de.M@1, c.uz]
