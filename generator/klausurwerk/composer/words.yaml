# The German of the composer's forms. A key or value that is missing here is shown as the exam file spells it.
# `key.value` goes before `value`.
keys:
  title: Titel
  institution: Hochschule oder Institut
  examiner: Prüfende Person
  date: Datum
  duration: Bearbeitungszeit in Minuten
  aids: Hilfsmittel (eines je Zeile)
  notes: Hinweise (einer je Zeile)
  logo: Logo (Datei im Ordner der Klausur)
  groups: Gruppen (ohne Angabe hat jeder Bogen eigene Aufgaben)
  variants: Bögen, falls es keine Teilnehmerliste gibt
  spares: Reservebögen
  layout: Art
  short_results: Kurzlösungen auf dem Übungsblatt
  mode: Rechnung
  reactions: Vertikale Lagerkräfte
  checkpoints: Kästen für Zwischenergebnisse
  corner_codes: Eckcodes zum Scannen
  work_pages: Karoseiten für den Rechenweg
  format: Format der Klausurdatei
  seed: Startwert (geheim halten)
  pass_mark: Bestehensgrenze
  points: Punkte
  derivation: davon für den Rechenweg
  method: Verfahren
  sketches: Skizzen verlangen
  table: Koppeltafel beilegen
  difficulty: Schwierigkeit
  parts: Aufgabenteile (etwa a, c)
  action: Beanspruchung
  bars: Stäbe
  beam: Träger
  bodies: Teilkörper
  chords: Gurte
  degree: Grad der Unbestimmtheit
  direction: Hauptrichtung erfragen
  distance: Profil für die Rechnung
  end: Rechtes Ende
  equal: Gleiche Knicksicherheit um beide Achsen
  equivalent: Vergleichsspannung erfragen
  feature: Besonderheit
  fields: Felder
  heating: Erwärmung
  hinge: Gelenk
  hypothesis: Festigkeitshypothese
  imposed: Temperatur und Lagerbewegung
  inclined: Schräge Kraft
  indeterminate: Statisch unbestimmt
  joints: Verbindungen
  kink: Knickwinkel im Gelenk
  known: Gegeben
  line_load: Streckenlast
  load: Last
  opening: Öffnung
  pieces: Teilflächen
  point_load: Einzellast
  positions: Profile zum Ankreuzen
  profile: Profil
  quantity: Größe
  regions: Bereiche
  rosette: Rosette
  section: Querschnitt
  shapes: Profilformen (eine je Zeile)
  sway: Verschieblich
  system: Tragwerk
  task: Fragestellung
  torques: Torsionsmomente
  torsion: Torsion durch
  unknowns: Unbekannte
  walls: Wände
values:
  "true": ja
  "false": nein
  any: beliebig
  none: keine
  all: alle
  easy: leicht
  medium: mittel
  hard: schwer
  numeric: mit Zahlen
  symbolic: mit Formelzeichen
  exam: Klausur
  exercise: Übungsblatt
  axes: nach unten positiv
  up: nach oben positiv
  M: Biegemoment
  N: Normalkraft
  Q: Querkraft
  arm: Hebelarm
  axial: Längskraft
  beam: Balken
  bending: Biegung
  both: beides
  box: Kasten
  cases: Eulerfälle vergleichen
  closed: geschlossen
  column: eine Stütze
  compared: geschlossen und offen
  constant: konstant
  curved: gekrümmt
  designs: zwei Entwürfe vergleichen
  diameter: Durchmesser
  extreme: Ort und Größe
  force: Kraft
  frame: Rahmen
  gap: Spalt
  hanging: ohne Festlager
  hinges: nur Momentengelenke
  hollow: hohl
  lever: Hebel
  line: Streckenlast
  linear: linear
  loads: zwei Lasten vergleichen
  mises: von Mises
  misfit: Längenfehler
  moment: Moment
  oblique: schief
  open: offen
  overhang: mit Kragarm
  parallel: parallel
  pinned: mit Festlager
  plain: voll oder hohl
  reaction: Lagerkraft
  rectangle: Rechteck aus Rundholz
  rectangular: rechtwinklig
  rosette: Dehnungen einer Rosette
  round: rund
  settlement: Lagerbewegung
  slit: Schlitz
  sloping: geneigt
  solid: voll
  spring: Feder
  stepped: abgesetzt
  straight: gerade
  stress: Spannung
  stresses: Spannungen
  strut: Pendelstab
  symmetric: symmetrisch
  temperature: Temperatur
  torque: Moment
  torsion: Torsion
  tresca: Tresca
  triangular: dreieckförmig
  truss: Fachwerk
  uniform: konstant
  vibration: Eigenfrequenz
  wall: Wand
  opening.wall: fehlende Wand
  distance.none: keines
  yielding: Feder oder Spalt
