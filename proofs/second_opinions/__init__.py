"""Other tools' views of what the kernel accepted. They can raise an alarm; they prove nothing.

`z3_opinion` puts each arithmetic step to z3, which runs in `z3_process`. `envelope_opinion` holds the
envelope against its definition in 60-digit arithmetic. Imports `proofs.exports` and `proofs.kernel`.
"""
