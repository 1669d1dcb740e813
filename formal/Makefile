# `make` checks every proof below this folder and builds the checker, program/checker.
# `make Problem.vo` checks one file, with what it needs.

SOURCES := $(sort $(patsubst ./%,%,$(shell find . -name '*.v')))
COQFLAGS := $(shell cat _CoqProject)
OCAML := json.ml reader.ml main.ml

.PHONY: all clean
.DELETE_ON_ERROR:

all: $(SOURCES:.v=.vo) program/checker

%.vo: %.v
	coqc -q -noglob $(COQFLAGS) $<

# Checking program/Extract.v writes extracted.ml. Without its interface, OCaml may inline all of it.
program/checker: program/Extract.vo $(addprefix program/,$(OCAML))
	cd program && rm -f extracted.mli && \
	  ocamlfind ocamlopt -inline 50 -package zarith,yojson -linkpkg extracted.ml $(OCAML) -o checker

.depends: $(SOURCES)
	coqdep $(COQFLAGS) $(SOURCES) > $@

clean:
	find . \( -name '*.vo' -o -name '*.vo[ks]' -o -name '.*.aux' -o -name '.*.cache' \) -delete
	rm -f .depends program/checker program/extracted.* program/*.cm[ix] program/*.o

include .depends
