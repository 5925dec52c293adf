"""One Basel calculation on given inputs: nested maps in, and a flat map out."""

from collections.abc import Callable

from livexva_engine.capital.calculator import charges, consultation, exposures, historical
from livexva_engine.capital.calculator.fields import Fields, Outputs
from livexva_engine.capital.rules import BASEL, Rules, overridden

METHODS: dict[str, Callable[[Rules, Fields], Outputs]] = {
    "sa_ccr": exposures.by_sa_ccr,
    "sa_ccr_rc": exposures.replacement_cost,
    "cem": exposures.by_cem,
    "standardised_method": exposures.by_standardised_method,
    "imm": exposures.by_imm,
    "standardised_2011": charges.standardised_2011,
    "advanced_2011_cva": historical.advanced_2011_cva,
    "advanced_2011": historical.advanced_2011,
    "ba_cva": charges.ba_cva,
    "sa_cva": charges.by_sa_cva,
    "basic_2015": consultation.basic_2015,
    "sa_cva_2015": consultation.sa_cva_2015,
    "ima_2015": historical.ima_2015,
}

DESCRIPTIONS = ("id", "title", "source", "note", "expected", "published")  # a worked case has these too


def calculate(case: object, rules: Rules = BASEL) -> tuple[Outputs, list[str]]:
    """The outputs and any warnings. `case` has a "method", its "inputs" and perhaps "rules" to override.

    An input that the method does not read is refused.
    """
    fields = Fields(case, "")
    method = fields.choice("method", METHODS)
    inputs = fields.table("inputs")
    outputs = METHODS[method](overridden(fields.raw("rules", {}), "rules", rules), inputs)
    fields.skip(*DESCRIPTIONS)
    fields.check_all_read()
    return outputs, inputs.warnings
