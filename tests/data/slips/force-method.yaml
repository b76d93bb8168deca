kind: structure
nodes: {a: [0, 5], b: [0, 0], c: [4, 0], d: [12, 0], e: [12, 5]}
members:
  bc: {from: b, to: c, EI: 100000, alpha: 0.000012, h: 0.4}
  cd: {from: c, to: d, EI: 100000}
  ab: {from: a, to: b, EI: 50000}
  de: {from: d, to: e, EI: 50000}
supports: {a: {fix: [x, z]}, c: {fix: [z]}, e: {fix: [x, z]}}
loads: [{member: ab, qx: 4}, {node: b, M: -50}, {member: bc, dT: 40}]
method: force-method
redundants: [cd.M@0, bc.M@0]
ask: [de.M@0, a.Rz, ab.Q@0, d.ux]
