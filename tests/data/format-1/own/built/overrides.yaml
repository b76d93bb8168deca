students:
  LHKP:
    1b: {points: 3, note: Ansatz richtig}
