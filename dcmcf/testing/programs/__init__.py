"""Any solver program on trial.

`handover` writes its input, `running` runs it and reads its answer, and `judging` tests that. `searching`
finds and shrinks a failure, `scoring` goes through a generated folder, and `failures` saves what fails.
`trial` is the entry point. May import every package but `dcmcf.cli`.
"""
