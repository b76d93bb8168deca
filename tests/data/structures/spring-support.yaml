# Source 004, Aufgabe 2.3
kind: structure
nodes:
  a: [0, 0]
  b: [6, 0]
members:
  ab: {from: a, to: b, EI: 15000}
supports:
  a: {fix: [x, z, phi]}
  b: {springs: {z: 5000}}
loads:
  - {member: ab, qz: [15, 15]}
ask: [ab.M@0, b.Rz, b.uz]
