#!/bin/sh
# Prints a parts catalogue with one careless axiom for each standard. Usage: catalogue.sh [PARTS [STANDARDS]]
awk -v parts="${1:-20000}" -v standards="${2:-200}" 'BEGIN {
  print "Prefix(:=<http://example.org/catalogue#>)"
  print "Ontology(<http://example.org/catalogue>"
  for (s = 1; s <= standards; s++)
    printf "SubClassOf(ObjectAllValuesFrom(:contains :Meets%d) :Meets%d)\n", s, s
  for (s = 1; s <= standards; s++) {
    printf "SubClassOf(:Meets%d :Certified)\n", s
    printf "SubClassOf(:Screw%d :Meets%d)\n", s, s
    printf "SubClassOf(:Kit%d ObjectIntersectionOf(:Kit ObjectSomeValuesFrom(:contains :Screw%d)", s, s
    printf " ObjectAllValuesFrom(:contains :Screw%d)))\n", s
  }
  for (p = 2; p <= parts; p++) {
    printf "SubClassOf(:Part%d :Part%d)\n", p, (p + 6) / 8
    if (p > 9) printf "SubClassOf(:Part%d ObjectSomeValuesFrom(:fits :Part%d))\n", p, 1 + p * 7919 % int(p / 2)
  }
  print ")"
}'
