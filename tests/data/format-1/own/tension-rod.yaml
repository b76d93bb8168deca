kind: formulas
title: Zugstab
text: >
  Ein Stab der Länge $l$ aus einem Werkstoff mit dem Elastizitätsmodul $E$ und der Streckgrenze $R_e$ wird durch die
  Kraft $F$ auf Zug beansprucht. Sein Eigengewicht ist zu vernachlässigen.
picture: {file: tension-rod.svg, width: 80}

parameters:
  l: {from: 0.8, to: 2.4, step: 0.2, unit: m}
  F: {from: 10, to: 90, step: 5, unit: kN}
  E: 210000 N/mm^2
  R_e: {values: [235, 275, 355], unit: N/mm^2}

alternatives:
  section:
    round:
      text: Der Querschnitt ist ein Vollkreis mit dem Durchmesser $d$.
      parameters: {d: {from: 12, to: 30, step: 2, unit: mm}}
      steps: {A: {formula: pi*d^2/4}}
    square:
      text: Der Querschnitt ist ein Quadrat mit der Kantenlänge $a$.
      parameters: {a: {from: 12, to: 30, step: 2, unit: mm}}
      steps: {A: {formula: a^2}}

steps:
  A: {unit: mm^2, text: "Für die Querschnittsfläche gilt:"}
  sigma: {formula: F/A, unit: N/mm^2, text: "Die Normalkraft ist überall gleich $F$, also ist"}
  S_F: {formula: R_e/sigma, text: "Die Sicherheit ist das Verhältnis von Streckgrenze und vorhandener Spannung:"}
  Deltal: {formula: sigma*l/E, unit: mm, text: "Aus dem Hookeschen Gesetz folgt:"}

constraints:
  - 1.3 <= S_F <= 4

parts:
  - {text: "Berechnen Sie die Querschnittsfläche $A$ und die Normalspannung $sigma$.", ask: [A, sigma], points: 4}
  - {text: "Wie groß ist die Sicherheit $S_F$ gegen Fließen?", ask: [S_F], points: 2}
  - {text: "Berechnen Sie die Verlängerung $Deltal$ des Stabes.", ask: [Deltal], points: 2}
