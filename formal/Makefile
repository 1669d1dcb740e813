# `make` checks every proof below this folder, and `make Problem.vo` one file with what it needs.

SOURCES := $(sort $(patsubst ./%,%,$(shell find . -name '*.v')))
COQFLAGS := $(shell cat _CoqProject)

.PHONY: proofs clean
.DELETE_ON_ERROR:

proofs: $(SOURCES:.v=.vo)

%.vo: %.v
	coqc -q -noglob $(COQFLAGS) $<

.depends: $(SOURCES)
	coqdep $(COQFLAGS) $(SOURCES) > $@

clean:
	find . \( -name '*.vo' -o -name '*.vo[ks]' -o -name '.*.aux' -o -name '.*.cache' \) -delete
	rm -f .depends

include .depends
