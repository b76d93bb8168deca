# The round values of the templates about general structures. Each names those that it takes under `shared`.
ranges:
  l: {unit: m, values: [1, 1.5, 2, 2.5, 3]}
  span: {unit: m, values: [4, 5, 6, 8]}
  overhang: {unit: m, values: [2, 2, 3, 4]}
  height: {unit: m, values: [3, 4, 4, 5]}
  q_0: {unit: kN/m, values: [4, 5, 6, 8, 10, 12, 15, 16, 18, 20, 24, 25]}
  F: {unit: kN, values: [10, 12, 15, 18, 20, 24, 25, 30, 36, 40, 50, 60]}
  M_0: {unit: kNm, values: [15, 20, 24, 30, 36, 40, 50, 60]}
  EI:
    unit: kNm^2
    values: [500, 800, 1000, 1500, 2000, 2500, 3000, 4000, 5000, 6000, 8000, 10000, 12000, 15000, 20000, 25000, 30000,
             40000, 50000, 60000, 80000, 100000]
  EA: {unit: kN, values: [6000, 8000, 10000, 12000, 15000, 20000, 25000, 30000, 40000, 50000, 60000]}
  k_F: {unit: kN/m, values: [1000, 1500, 2000, 2500, 3000, 4000, 5000, 8000]}
  k_M: {unit: kNm, values: [5000, 8000, 10000, 15000, 20000, 30000, 40000]}
  alpha_T: {unit: K^-1, values: [1.2e-5, 1.0e-5]}
  DeltaT: {unit: K, values: [20, 25, 30, 35, 40, 50]}
  h: {unit: m, values: [0.25, 0.3, 0.4, 0.5]}
  s: {unit: cm, values: [1, 1.5, 2, 2.5, 3]}
  phi_0: {unit: rad, values: [0.002, 0.003, 0.004, 0.005]}
