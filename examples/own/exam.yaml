# yaml-language-server: $schema=exam.schema.json
# Build it with:    klausurwerk build exam.yaml
# With a roster:    klausurwerk build exam.yaml --roster students.xlsx --spares 5
format: 2
title: Technische Mechanik II
institution: Beispielhochschule
date: 2027-02-12
duration: 90                  # minutes
aids: [Taschenrechner, Formelsammlung]
# logo: logo.png

seed: 1                       # keep it secret: it determines every variant
variants: 4                   # without a roster
# groups: 4                   # four sets of problems, A to D, in place of one for each student
# layout: exercise            # an exercise sheet; add 'short_results: true' to print the results
mode: numeric                 # or symbolic

grading: {tolerance: 1 %, pass_mark: 50 %}

problems:
  # A built-in template. 'klausurwerk list' shows them all, with their options.
  - template: thermal-bar
    points: 20
    options: {difficulty: easy}
  # Templates of your own, beside this file
  - template: beam.yaml
  - template: tension-rod.yaml
    points: 10
