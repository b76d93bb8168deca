kind: structure
nodes: {a: [0, 0], b: [2, 0], c: [6, 0], d: [8, 0], e: [8, 3]}
members:
  ab: {from: a, to: b, EI: 40000}
  bc: {from: b, to: c, hinges: [to], EI: 40000}
  cd: {from: c, to: d, EI: 40000, alpha: 0.00001, h: 0.25}
  de: {from: d, to: e, EI: 20000}
supports: {b: {fix: [z]}, e: {fix: [x, z, phi]}}
loads: [{member: ab, qz: [0, 20]}, {node: a, Fz: 10}, {support: e, uz: 0.03}, {member: cd, dT: -40}]
method: deformation
ask: [e.Rz, de.M@1, c.uz, b.phi, c.dphi]
