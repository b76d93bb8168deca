kind: structure
given: {l: 1.5 m, q_0: 5 kN/m, F: q_0*l, EI: 1500 kNm^2}
nodes: {A: [0, 0], B: [l, 0], C: [2*l, 0]}
members:
  AB: {from: A, to: B, hinges: [to], EI: EI}
  BC: {from: B, to: C, EI: EI}
supports: {A: {fix: [x, z, phi]}, C: {fix: [z, phi]}}
loads: [{member: BC, qz: q_0}, {node: B, Fz: F}]
method: indeterminate-beam
ask: [A.Rz, A.RM, C.Rz, AB.phi@1, B.uz]
