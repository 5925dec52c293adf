"""One Basel calculation on given inputs: nested maps in, and a flat map out."""

from collections.abc import Callable

from livexva_engine.capital.calculator import charges, exposures
from livexva_engine.capital.calculator.fields import Fields, Outputs

METHODS: dict[str, Callable[[Fields], Outputs]] = {
    "sa_ccr": exposures.by_sa_ccr,
    "sa_ccr_rc": exposures.replacement_cost,
    "cem": exposures.by_cem,
    "imm": exposures.by_imm,
    "standardised_2011": charges.standardised_2011,
    "advanced_2011_cva": charges.advanced_2011_cva,
    "ba_cva": charges.ba_cva,
    "sa_cva": charges.by_sa_cva,
}


def calculate(case: object) -> Outputs:
    """`case` has a "method" and its "inputs". An input that the method does not read is refused."""
    fields = Fields(case, "")
    method, inputs = fields.choice("method", METHODS), fields.table("inputs")
    outputs = METHODS[method](inputs)
    inputs.check_all_read()
    return outputs
