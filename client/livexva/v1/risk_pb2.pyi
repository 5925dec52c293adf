import datetime

from google.protobuf import timestamp_pb2 as _timestamp_pb2
from livexva.v1 import limit_pb2 as _limit_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class Risk(_message.Message):
    __slots__ = ("as_of", "base_currency", "revision", "total", "capital", "counterparties", "netting_sets", "trades", "market", "warnings", "rwa", "hedges", "sa_cva_sensitivities", "sa_cva_breakdown", "limits", "stale_counterparties")
    class CounterpartiesEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: CounterpartyRisk
        def __init__(self, key: _Optional[str] = ..., value: _Optional[_Union[CounterpartyRisk, _Mapping]] = ...) -> None: ...
    class NettingSetsEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: NettingSetRisk
        def __init__(self, key: _Optional[str] = ..., value: _Optional[_Union[NettingSetRisk, _Mapping]] = ...) -> None: ...
    class TradesEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: TradeRisk
        def __init__(self, key: _Optional[str] = ..., value: _Optional[_Union[TradeRisk, _Mapping]] = ...) -> None: ...
    class HedgesEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: HedgeRisk
        def __init__(self, key: _Optional[str] = ..., value: _Optional[_Union[HedgeRisk, _Mapping]] = ...) -> None: ...
    class SaCvaBreakdownEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: float
        def __init__(self, key: _Optional[str] = ..., value: _Optional[float] = ...) -> None: ...
    class LimitsEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: _limit_pb2.LimitStatus
        def __init__(self, key: _Optional[str] = ..., value: _Optional[_Union[_limit_pb2.LimitStatus, _Mapping]] = ...) -> None: ...
    AS_OF_FIELD_NUMBER: _ClassVar[int]
    BASE_CURRENCY_FIELD_NUMBER: _ClassVar[int]
    REVISION_FIELD_NUMBER: _ClassVar[int]
    TOTAL_FIELD_NUMBER: _ClassVar[int]
    CAPITAL_FIELD_NUMBER: _ClassVar[int]
    COUNTERPARTIES_FIELD_NUMBER: _ClassVar[int]
    NETTING_SETS_FIELD_NUMBER: _ClassVar[int]
    TRADES_FIELD_NUMBER: _ClassVar[int]
    MARKET_FIELD_NUMBER: _ClassVar[int]
    WARNINGS_FIELD_NUMBER: _ClassVar[int]
    RWA_FIELD_NUMBER: _ClassVar[int]
    HEDGES_FIELD_NUMBER: _ClassVar[int]
    SA_CVA_SENSITIVITIES_FIELD_NUMBER: _ClassVar[int]
    SA_CVA_BREAKDOWN_FIELD_NUMBER: _ClassVar[int]
    LIMITS_FIELD_NUMBER: _ClassVar[int]
    STALE_COUNTERPARTIES_FIELD_NUMBER: _ClassVar[int]
    as_of: str
    base_currency: str
    revision: int
    total: TotalRisk
    capital: Capital
    counterparties: _containers.MessageMap[str, CounterpartyRisk]
    netting_sets: _containers.MessageMap[str, NettingSetRisk]
    trades: _containers.MessageMap[str, TradeRisk]
    market: MarketReport
    warnings: _containers.RepeatedScalarFieldContainer[str]
    rwa: Capital
    hedges: _containers.MessageMap[str, HedgeRisk]
    sa_cva_sensitivities: _containers.RepeatedCompositeFieldContainer[SaCvaSensitivity]
    sa_cva_breakdown: _containers.ScalarMap[str, float]
    limits: _containers.MessageMap[str, _limit_pb2.LimitStatus]
    stale_counterparties: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, as_of: _Optional[str] = ..., base_currency: _Optional[str] = ..., revision: _Optional[int] = ..., total: _Optional[_Union[TotalRisk, _Mapping]] = ..., capital: _Optional[_Union[Capital, _Mapping]] = ..., counterparties: _Optional[_Mapping[str, CounterpartyRisk]] = ..., netting_sets: _Optional[_Mapping[str, NettingSetRisk]] = ..., trades: _Optional[_Mapping[str, TradeRisk]] = ..., market: _Optional[_Union[MarketReport, _Mapping]] = ..., warnings: _Optional[_Iterable[str]] = ..., rwa: _Optional[_Union[Capital, _Mapping]] = ..., hedges: _Optional[_Mapping[str, HedgeRisk]] = ..., sa_cva_sensitivities: _Optional[_Iterable[_Union[SaCvaSensitivity, _Mapping]]] = ..., sa_cva_breakdown: _Optional[_Mapping[str, float]] = ..., limits: _Optional[_Mapping[str, _limit_pb2.LimitStatus]] = ..., stale_counterparties: _Optional[_Iterable[str]] = ...) -> None: ...

class TotalRisk(_message.Message):
    __slots__ = ("npv", "cva", "dva", "bilateral_cva", "adjusted_value", "cva_standard_error", "hedge_npv", "credit_delta", "ead", "peak_pfe", "total_xva", "fca", "fba", "colva", "kva", "mva", "cva_independent", "dva_independent")
    NPV_FIELD_NUMBER: _ClassVar[int]
    CVA_FIELD_NUMBER: _ClassVar[int]
    DVA_FIELD_NUMBER: _ClassVar[int]
    BILATERAL_CVA_FIELD_NUMBER: _ClassVar[int]
    ADJUSTED_VALUE_FIELD_NUMBER: _ClassVar[int]
    CVA_STANDARD_ERROR_FIELD_NUMBER: _ClassVar[int]
    HEDGE_NPV_FIELD_NUMBER: _ClassVar[int]
    CREDIT_DELTA_FIELD_NUMBER: _ClassVar[int]
    EAD_FIELD_NUMBER: _ClassVar[int]
    PEAK_PFE_FIELD_NUMBER: _ClassVar[int]
    TOTAL_XVA_FIELD_NUMBER: _ClassVar[int]
    FCA_FIELD_NUMBER: _ClassVar[int]
    FBA_FIELD_NUMBER: _ClassVar[int]
    COLVA_FIELD_NUMBER: _ClassVar[int]
    KVA_FIELD_NUMBER: _ClassVar[int]
    MVA_FIELD_NUMBER: _ClassVar[int]
    CVA_INDEPENDENT_FIELD_NUMBER: _ClassVar[int]
    DVA_INDEPENDENT_FIELD_NUMBER: _ClassVar[int]
    npv: float
    cva: float
    dva: float
    bilateral_cva: float
    adjusted_value: float
    cva_standard_error: float
    hedge_npv: float
    credit_delta: float
    ead: float
    peak_pfe: float
    total_xva: float
    fca: float
    fba: float
    colva: float
    kva: float
    mva: float
    cva_independent: float
    dva_independent: float
    def __init__(self, npv: _Optional[float] = ..., cva: _Optional[float] = ..., dva: _Optional[float] = ..., bilateral_cva: _Optional[float] = ..., adjusted_value: _Optional[float] = ..., cva_standard_error: _Optional[float] = ..., hedge_npv: _Optional[float] = ..., credit_delta: _Optional[float] = ..., ead: _Optional[float] = ..., peak_pfe: _Optional[float] = ..., total_xva: _Optional[float] = ..., fca: _Optional[float] = ..., fba: _Optional[float] = ..., colva: _Optional[float] = ..., kva: _Optional[float] = ..., mva: _Optional[float] = ..., cva_independent: _Optional[float] = ..., dva_independent: _Optional[float] = ...) -> None: ...

class Capital(_message.Message):
    __slots__ = ("standardised_2011", "ba_cva_reduced", "ba_cva_full", "sa_cva")
    STANDARDISED_2011_FIELD_NUMBER: _ClassVar[int]
    BA_CVA_REDUCED_FIELD_NUMBER: _ClassVar[int]
    BA_CVA_FULL_FIELD_NUMBER: _ClassVar[int]
    SA_CVA_FIELD_NUMBER: _ClassVar[int]
    standardised_2011: float
    ba_cva_reduced: float
    ba_cva_full: float
    sa_cva: float
    def __init__(self, standardised_2011: _Optional[float] = ..., ba_cva_reduced: _Optional[float] = ..., ba_cva_full: _Optional[float] = ..., sa_cva: _Optional[float] = ...) -> None: ...

class SaCvaSensitivity(_message.Message):
    __slots__ = ("risk_class", "measure", "bucket", "factor", "name", "quality", "tenor", "group", "cva", "hedge")
    RISK_CLASS_FIELD_NUMBER: _ClassVar[int]
    MEASURE_FIELD_NUMBER: _ClassVar[int]
    BUCKET_FIELD_NUMBER: _ClassVar[int]
    FACTOR_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    QUALITY_FIELD_NUMBER: _ClassVar[int]
    TENOR_FIELD_NUMBER: _ClassVar[int]
    GROUP_FIELD_NUMBER: _ClassVar[int]
    CVA_FIELD_NUMBER: _ClassVar[int]
    HEDGE_FIELD_NUMBER: _ClassVar[int]
    risk_class: str
    measure: str
    bucket: str
    factor: str
    name: str
    quality: str
    tenor: str
    group: str
    cva: float
    hedge: float
    def __init__(self, risk_class: _Optional[str] = ..., measure: _Optional[str] = ..., bucket: _Optional[str] = ..., factor: _Optional[str] = ..., name: _Optional[str] = ..., quality: _Optional[str] = ..., tenor: _Optional[str] = ..., group: _Optional[str] = ..., cva: _Optional[float] = ..., hedge: _Optional[float] = ...) -> None: ...

class HedgeRisk(_message.Message):
    __slots__ = ("npv", "credit_delta", "counterparty", "capital", "warnings")
    NPV_FIELD_NUMBER: _ClassVar[int]
    CREDIT_DELTA_FIELD_NUMBER: _ClassVar[int]
    COUNTERPARTY_FIELD_NUMBER: _ClassVar[int]
    CAPITAL_FIELD_NUMBER: _ClassVar[int]
    WARNINGS_FIELD_NUMBER: _ClassVar[int]
    npv: float
    credit_delta: float
    counterparty: str
    capital: Capital
    warnings: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, npv: _Optional[float] = ..., credit_delta: _Optional[float] = ..., counterparty: _Optional[str] = ..., capital: _Optional[_Union[Capital, _Mapping]] = ..., warnings: _Optional[_Iterable[str]] = ...) -> None: ...

class CounterpartyRisk(_message.Message):
    __slots__ = ("npv", "cva", "dva", "bilateral_cva", "adjusted_value", "cva_standard_error", "ead_sa_ccr", "warnings", "ead", "proxy_curve", "capital", "credit_delta", "peak_pfe", "stale", "total_xva", "fca", "fba", "colva", "kva", "mva", "cva_independent", "dva_independent")
    NPV_FIELD_NUMBER: _ClassVar[int]
    CVA_FIELD_NUMBER: _ClassVar[int]
    DVA_FIELD_NUMBER: _ClassVar[int]
    BILATERAL_CVA_FIELD_NUMBER: _ClassVar[int]
    ADJUSTED_VALUE_FIELD_NUMBER: _ClassVar[int]
    CVA_STANDARD_ERROR_FIELD_NUMBER: _ClassVar[int]
    EAD_SA_CCR_FIELD_NUMBER: _ClassVar[int]
    WARNINGS_FIELD_NUMBER: _ClassVar[int]
    EAD_FIELD_NUMBER: _ClassVar[int]
    PROXY_CURVE_FIELD_NUMBER: _ClassVar[int]
    CAPITAL_FIELD_NUMBER: _ClassVar[int]
    CREDIT_DELTA_FIELD_NUMBER: _ClassVar[int]
    PEAK_PFE_FIELD_NUMBER: _ClassVar[int]
    STALE_FIELD_NUMBER: _ClassVar[int]
    TOTAL_XVA_FIELD_NUMBER: _ClassVar[int]
    FCA_FIELD_NUMBER: _ClassVar[int]
    FBA_FIELD_NUMBER: _ClassVar[int]
    COLVA_FIELD_NUMBER: _ClassVar[int]
    KVA_FIELD_NUMBER: _ClassVar[int]
    MVA_FIELD_NUMBER: _ClassVar[int]
    CVA_INDEPENDENT_FIELD_NUMBER: _ClassVar[int]
    DVA_INDEPENDENT_FIELD_NUMBER: _ClassVar[int]
    npv: float
    cva: float
    dva: float
    bilateral_cva: float
    adjusted_value: float
    cva_standard_error: float
    ead_sa_ccr: float
    warnings: _containers.RepeatedScalarFieldContainer[str]
    ead: float
    proxy_curve: str
    capital: Capital
    credit_delta: float
    peak_pfe: float
    stale: bool
    total_xva: float
    fca: float
    fba: float
    colva: float
    kva: float
    mva: float
    cva_independent: float
    dva_independent: float
    def __init__(self, npv: _Optional[float] = ..., cva: _Optional[float] = ..., dva: _Optional[float] = ..., bilateral_cva: _Optional[float] = ..., adjusted_value: _Optional[float] = ..., cva_standard_error: _Optional[float] = ..., ead_sa_ccr: _Optional[float] = ..., warnings: _Optional[_Iterable[str]] = ..., ead: _Optional[float] = ..., proxy_curve: _Optional[str] = ..., capital: _Optional[_Union[Capital, _Mapping]] = ..., credit_delta: _Optional[float] = ..., peak_pfe: _Optional[float] = ..., stale: _Optional[bool] = ..., total_xva: _Optional[float] = ..., fca: _Optional[float] = ..., fba: _Optional[float] = ..., colva: _Optional[float] = ..., kva: _Optional[float] = ..., mva: _Optional[float] = ..., cva_independent: _Optional[float] = ..., dva_independent: _Optional[float] = ...) -> None: ...

class NettingSetRisk(_message.Message):
    __slots__ = ("npv", "cva", "dva", "bilateral_cva", "adjusted_value", "cva_standard_error", "ead_sa_ccr", "warnings", "counterparty", "cva_spread", "peak_pfe", "effective_maturity", "profile", "cva_netted", "cva_gross", "collateral", "ead", "credit_delta", "total_xva", "fca", "fba", "colva", "kva", "mva", "cva_independent", "dva_independent", "peak_expected_shortfall", "effective_epe", "value_plus_add_on", "initial_margin")
    NPV_FIELD_NUMBER: _ClassVar[int]
    CVA_FIELD_NUMBER: _ClassVar[int]
    DVA_FIELD_NUMBER: _ClassVar[int]
    BILATERAL_CVA_FIELD_NUMBER: _ClassVar[int]
    ADJUSTED_VALUE_FIELD_NUMBER: _ClassVar[int]
    CVA_STANDARD_ERROR_FIELD_NUMBER: _ClassVar[int]
    EAD_SA_CCR_FIELD_NUMBER: _ClassVar[int]
    WARNINGS_FIELD_NUMBER: _ClassVar[int]
    COUNTERPARTY_FIELD_NUMBER: _ClassVar[int]
    CVA_SPREAD_FIELD_NUMBER: _ClassVar[int]
    PEAK_PFE_FIELD_NUMBER: _ClassVar[int]
    EFFECTIVE_MATURITY_FIELD_NUMBER: _ClassVar[int]
    PROFILE_FIELD_NUMBER: _ClassVar[int]
    CVA_NETTED_FIELD_NUMBER: _ClassVar[int]
    CVA_GROSS_FIELD_NUMBER: _ClassVar[int]
    COLLATERAL_FIELD_NUMBER: _ClassVar[int]
    EAD_FIELD_NUMBER: _ClassVar[int]
    CREDIT_DELTA_FIELD_NUMBER: _ClassVar[int]
    TOTAL_XVA_FIELD_NUMBER: _ClassVar[int]
    FCA_FIELD_NUMBER: _ClassVar[int]
    FBA_FIELD_NUMBER: _ClassVar[int]
    COLVA_FIELD_NUMBER: _ClassVar[int]
    KVA_FIELD_NUMBER: _ClassVar[int]
    MVA_FIELD_NUMBER: _ClassVar[int]
    CVA_INDEPENDENT_FIELD_NUMBER: _ClassVar[int]
    DVA_INDEPENDENT_FIELD_NUMBER: _ClassVar[int]
    PEAK_EXPECTED_SHORTFALL_FIELD_NUMBER: _ClassVar[int]
    EFFECTIVE_EPE_FIELD_NUMBER: _ClassVar[int]
    VALUE_PLUS_ADD_ON_FIELD_NUMBER: _ClassVar[int]
    INITIAL_MARGIN_FIELD_NUMBER: _ClassVar[int]
    npv: float
    cva: float
    dva: float
    bilateral_cva: float
    adjusted_value: float
    cva_standard_error: float
    ead_sa_ccr: float
    warnings: _containers.RepeatedScalarFieldContainer[str]
    counterparty: str
    cva_spread: float
    peak_pfe: float
    effective_maturity: float
    profile: Profile
    cva_netted: float
    cva_gross: float
    collateral: float
    ead: float
    credit_delta: float
    total_xva: float
    fca: float
    fba: float
    colva: float
    kva: float
    mva: float
    cva_independent: float
    dva_independent: float
    peak_expected_shortfall: float
    effective_epe: float
    value_plus_add_on: float
    initial_margin: float
    def __init__(self, npv: _Optional[float] = ..., cva: _Optional[float] = ..., dva: _Optional[float] = ..., bilateral_cva: _Optional[float] = ..., adjusted_value: _Optional[float] = ..., cva_standard_error: _Optional[float] = ..., ead_sa_ccr: _Optional[float] = ..., warnings: _Optional[_Iterable[str]] = ..., counterparty: _Optional[str] = ..., cva_spread: _Optional[float] = ..., peak_pfe: _Optional[float] = ..., effective_maturity: _Optional[float] = ..., profile: _Optional[_Union[Profile, _Mapping]] = ..., cva_netted: _Optional[float] = ..., cva_gross: _Optional[float] = ..., collateral: _Optional[float] = ..., ead: _Optional[float] = ..., credit_delta: _Optional[float] = ..., total_xva: _Optional[float] = ..., fca: _Optional[float] = ..., fba: _Optional[float] = ..., colva: _Optional[float] = ..., kva: _Optional[float] = ..., mva: _Optional[float] = ..., cva_independent: _Optional[float] = ..., dva_independent: _Optional[float] = ..., peak_expected_shortfall: _Optional[float] = ..., effective_epe: _Optional[float] = ..., value_plus_add_on: _Optional[float] = ..., initial_margin: _Optional[float] = ...) -> None: ...

class Profile(_message.Message):
    __slots__ = ("date", "epe", "ene", "pfe", "epe_netted", "epe_gross", "expected_shortfall", "epe_at_default", "ene_at_default", "initial_margin", "projected_ead")
    DATE_FIELD_NUMBER: _ClassVar[int]
    EPE_FIELD_NUMBER: _ClassVar[int]
    ENE_FIELD_NUMBER: _ClassVar[int]
    PFE_FIELD_NUMBER: _ClassVar[int]
    EPE_NETTED_FIELD_NUMBER: _ClassVar[int]
    EPE_GROSS_FIELD_NUMBER: _ClassVar[int]
    EXPECTED_SHORTFALL_FIELD_NUMBER: _ClassVar[int]
    EPE_AT_DEFAULT_FIELD_NUMBER: _ClassVar[int]
    ENE_AT_DEFAULT_FIELD_NUMBER: _ClassVar[int]
    INITIAL_MARGIN_FIELD_NUMBER: _ClassVar[int]
    PROJECTED_EAD_FIELD_NUMBER: _ClassVar[int]
    date: _containers.RepeatedScalarFieldContainer[str]
    epe: _containers.RepeatedScalarFieldContainer[float]
    ene: _containers.RepeatedScalarFieldContainer[float]
    pfe: _containers.RepeatedScalarFieldContainer[float]
    epe_netted: _containers.RepeatedScalarFieldContainer[float]
    epe_gross: _containers.RepeatedScalarFieldContainer[float]
    expected_shortfall: _containers.RepeatedScalarFieldContainer[float]
    epe_at_default: _containers.RepeatedScalarFieldContainer[float]
    ene_at_default: _containers.RepeatedScalarFieldContainer[float]
    initial_margin: _containers.RepeatedScalarFieldContainer[float]
    projected_ead: _containers.RepeatedScalarFieldContainer[float]
    def __init__(self, date: _Optional[_Iterable[str]] = ..., epe: _Optional[_Iterable[float]] = ..., ene: _Optional[_Iterable[float]] = ..., pfe: _Optional[_Iterable[float]] = ..., epe_netted: _Optional[_Iterable[float]] = ..., epe_gross: _Optional[_Iterable[float]] = ..., expected_shortfall: _Optional[_Iterable[float]] = ..., epe_at_default: _Optional[_Iterable[float]] = ..., ene_at_default: _Optional[_Iterable[float]] = ..., initial_margin: _Optional[_Iterable[float]] = ..., projected_ead: _Optional[_Iterable[float]] = ...) -> None: ...

class TradeRisk(_message.Message):
    __slots__ = ("npv", "netting_set", "standalone_cva", "standalone_dva", "allocated_cva", "allocated_dva", "fair_value", "proportional_cva", "proportional_dva", "etag")
    NPV_FIELD_NUMBER: _ClassVar[int]
    NETTING_SET_FIELD_NUMBER: _ClassVar[int]
    STANDALONE_CVA_FIELD_NUMBER: _ClassVar[int]
    STANDALONE_DVA_FIELD_NUMBER: _ClassVar[int]
    ALLOCATED_CVA_FIELD_NUMBER: _ClassVar[int]
    ALLOCATED_DVA_FIELD_NUMBER: _ClassVar[int]
    FAIR_VALUE_FIELD_NUMBER: _ClassVar[int]
    PROPORTIONAL_CVA_FIELD_NUMBER: _ClassVar[int]
    PROPORTIONAL_DVA_FIELD_NUMBER: _ClassVar[int]
    ETAG_FIELD_NUMBER: _ClassVar[int]
    npv: float
    netting_set: str
    standalone_cva: float
    standalone_dva: float
    allocated_cva: float
    allocated_dva: float
    fair_value: float
    proportional_cva: float
    proportional_dva: float
    etag: str
    def __init__(self, npv: _Optional[float] = ..., netting_set: _Optional[str] = ..., standalone_cva: _Optional[float] = ..., standalone_dva: _Optional[float] = ..., allocated_cva: _Optional[float] = ..., allocated_dva: _Optional[float] = ..., fair_value: _Optional[float] = ..., proportional_cva: _Optional[float] = ..., proportional_dva: _Optional[float] = ..., etag: _Optional[str] = ...) -> None: ...

class Impact(_message.Message):
    __slots__ = ("incremental", "standalone", "netting_sets", "trades", "valued_revision", "capital_revision", "base_currency", "warnings", "revision", "hedges", "limits", "within_limits", "hold", "charge")
    class NettingSetsEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: NettingSetRisk
        def __init__(self, key: _Optional[str] = ..., value: _Optional[_Union[NettingSetRisk, _Mapping]] = ...) -> None: ...
    class TradesEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: TradeRisk
        def __init__(self, key: _Optional[str] = ..., value: _Optional[_Union[TradeRisk, _Mapping]] = ...) -> None: ...
    class HedgesEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: HedgeRisk
        def __init__(self, key: _Optional[str] = ..., value: _Optional[_Union[HedgeRisk, _Mapping]] = ...) -> None: ...
    class LimitsEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: _limit_pb2.LimitCheck
        def __init__(self, key: _Optional[str] = ..., value: _Optional[_Union[_limit_pb2.LimitCheck, _Mapping]] = ...) -> None: ...
    INCREMENTAL_FIELD_NUMBER: _ClassVar[int]
    STANDALONE_FIELD_NUMBER: _ClassVar[int]
    NETTING_SETS_FIELD_NUMBER: _ClassVar[int]
    TRADES_FIELD_NUMBER: _ClassVar[int]
    VALUED_REVISION_FIELD_NUMBER: _ClassVar[int]
    CAPITAL_REVISION_FIELD_NUMBER: _ClassVar[int]
    BASE_CURRENCY_FIELD_NUMBER: _ClassVar[int]
    WARNINGS_FIELD_NUMBER: _ClassVar[int]
    REVISION_FIELD_NUMBER: _ClassVar[int]
    HEDGES_FIELD_NUMBER: _ClassVar[int]
    LIMITS_FIELD_NUMBER: _ClassVar[int]
    WITHIN_LIMITS_FIELD_NUMBER: _ClassVar[int]
    HOLD_FIELD_NUMBER: _ClassVar[int]
    CHARGE_FIELD_NUMBER: _ClassVar[int]
    incremental: Increment
    standalone: Increment
    netting_sets: _containers.MessageMap[str, NettingSetRisk]
    trades: _containers.MessageMap[str, TradeRisk]
    valued_revision: int
    capital_revision: int
    base_currency: str
    warnings: _containers.RepeatedScalarFieldContainer[str]
    revision: int
    hedges: _containers.MessageMap[str, HedgeRisk]
    limits: _containers.MessageMap[str, _limit_pb2.LimitCheck]
    within_limits: bool
    hold: _limit_pb2.Hold
    charge: Charge
    def __init__(self, incremental: _Optional[_Union[Increment, _Mapping]] = ..., standalone: _Optional[_Union[Increment, _Mapping]] = ..., netting_sets: _Optional[_Mapping[str, NettingSetRisk]] = ..., trades: _Optional[_Mapping[str, TradeRisk]] = ..., valued_revision: _Optional[int] = ..., capital_revision: _Optional[int] = ..., base_currency: _Optional[str] = ..., warnings: _Optional[_Iterable[str]] = ..., revision: _Optional[int] = ..., hedges: _Optional[_Mapping[str, HedgeRisk]] = ..., limits: _Optional[_Mapping[str, _limit_pb2.LimitCheck]] = ..., within_limits: _Optional[bool] = ..., hold: _Optional[_Union[_limit_pb2.Hold, _Mapping]] = ..., charge: _Optional[_Union[Charge, _Mapping]] = ...) -> None: ...

class Charge(_message.Message):
    __slots__ = ("upfront", "spread", "break_even_rate", "rate")
    UPFRONT_FIELD_NUMBER: _ClassVar[int]
    SPREAD_FIELD_NUMBER: _ClassVar[int]
    BREAK_EVEN_RATE_FIELD_NUMBER: _ClassVar[int]
    RATE_FIELD_NUMBER: _ClassVar[int]
    upfront: float
    spread: float
    break_even_rate: float
    rate: float
    def __init__(self, upfront: _Optional[float] = ..., spread: _Optional[float] = ..., break_even_rate: _Optional[float] = ..., rate: _Optional[float] = ...) -> None: ...

class Receipt(_message.Message):
    __slots__ = ("revision", "warnings", "outcomes")
    class OutcomesEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: str
        def __init__(self, key: _Optional[str] = ..., value: _Optional[str] = ...) -> None: ...
    REVISION_FIELD_NUMBER: _ClassVar[int]
    WARNINGS_FIELD_NUMBER: _ClassVar[int]
    OUTCOMES_FIELD_NUMBER: _ClassVar[int]
    revision: int
    warnings: _containers.RepeatedScalarFieldContainer[str]
    outcomes: _containers.ScalarMap[str, str]
    def __init__(self, revision: _Optional[int] = ..., warnings: _Optional[_Iterable[str]] = ..., outcomes: _Optional[_Mapping[str, str]] = ...) -> None: ...

class Increment(_message.Message):
    __slots__ = ("npv", "cva", "dva", "bilateral_cva", "adjusted_value", "cva_standard_error", "ead_sa_ccr", "cva_spread", "capital", "rwa", "ead", "credit_delta", "total_xva", "fca", "fba", "colva", "kva", "mva", "cva_independent", "dva_independent")
    NPV_FIELD_NUMBER: _ClassVar[int]
    CVA_FIELD_NUMBER: _ClassVar[int]
    DVA_FIELD_NUMBER: _ClassVar[int]
    BILATERAL_CVA_FIELD_NUMBER: _ClassVar[int]
    ADJUSTED_VALUE_FIELD_NUMBER: _ClassVar[int]
    CVA_STANDARD_ERROR_FIELD_NUMBER: _ClassVar[int]
    EAD_SA_CCR_FIELD_NUMBER: _ClassVar[int]
    CVA_SPREAD_FIELD_NUMBER: _ClassVar[int]
    CAPITAL_FIELD_NUMBER: _ClassVar[int]
    RWA_FIELD_NUMBER: _ClassVar[int]
    EAD_FIELD_NUMBER: _ClassVar[int]
    CREDIT_DELTA_FIELD_NUMBER: _ClassVar[int]
    TOTAL_XVA_FIELD_NUMBER: _ClassVar[int]
    FCA_FIELD_NUMBER: _ClassVar[int]
    FBA_FIELD_NUMBER: _ClassVar[int]
    COLVA_FIELD_NUMBER: _ClassVar[int]
    KVA_FIELD_NUMBER: _ClassVar[int]
    MVA_FIELD_NUMBER: _ClassVar[int]
    CVA_INDEPENDENT_FIELD_NUMBER: _ClassVar[int]
    DVA_INDEPENDENT_FIELD_NUMBER: _ClassVar[int]
    npv: float
    cva: float
    dva: float
    bilateral_cva: float
    adjusted_value: float
    cva_standard_error: float
    ead_sa_ccr: float
    cva_spread: float
    capital: Capital
    rwa: Capital
    ead: float
    credit_delta: float
    total_xva: float
    fca: float
    fba: float
    colva: float
    kva: float
    mva: float
    cva_independent: float
    dva_independent: float
    def __init__(self, npv: _Optional[float] = ..., cva: _Optional[float] = ..., dva: _Optional[float] = ..., bilateral_cva: _Optional[float] = ..., adjusted_value: _Optional[float] = ..., cva_standard_error: _Optional[float] = ..., ead_sa_ccr: _Optional[float] = ..., cva_spread: _Optional[float] = ..., capital: _Optional[_Union[Capital, _Mapping]] = ..., rwa: _Optional[_Union[Capital, _Mapping]] = ..., ead: _Optional[float] = ..., credit_delta: _Optional[float] = ..., total_xva: _Optional[float] = ..., fca: _Optional[float] = ..., fba: _Optional[float] = ..., colva: _Optional[float] = ..., kva: _Optional[float] = ..., mva: _Optional[float] = ..., cva_independent: _Optional[float] = ..., dva_independent: _Optional[float] = ...) -> None: ...

class MarketReport(_message.Message):
    __slots__ = ("curves", "survival", "volatilities", "calibration")
    class CurvesEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: TermStructure
        def __init__(self, key: _Optional[str] = ..., value: _Optional[_Union[TermStructure, _Mapping]] = ...) -> None: ...
    class SurvivalEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: TermStructure
        def __init__(self, key: _Optional[str] = ..., value: _Optional[_Union[TermStructure, _Mapping]] = ...) -> None: ...
    class VolatilitiesEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: TermStructure
        def __init__(self, key: _Optional[str] = ..., value: _Optional[_Union[TermStructure, _Mapping]] = ...) -> None: ...
    CURVES_FIELD_NUMBER: _ClassVar[int]
    SURVIVAL_FIELD_NUMBER: _ClassVar[int]
    VOLATILITIES_FIELD_NUMBER: _ClassVar[int]
    CALIBRATION_FIELD_NUMBER: _ClassVar[int]
    curves: _containers.MessageMap[str, TermStructure]
    survival: _containers.MessageMap[str, TermStructure]
    volatilities: _containers.MessageMap[str, TermStructure]
    calibration: _containers.RepeatedCompositeFieldContainer[CalibrationFit]
    def __init__(self, curves: _Optional[_Mapping[str, TermStructure]] = ..., survival: _Optional[_Mapping[str, TermStructure]] = ..., volatilities: _Optional[_Mapping[str, TermStructure]] = ..., calibration: _Optional[_Iterable[_Union[CalibrationFit, _Mapping]]] = ...) -> None: ...

class TermStructure(_message.Message):
    __slots__ = ("date", "value")
    DATE_FIELD_NUMBER: _ClassVar[int]
    VALUE_FIELD_NUMBER: _ClassVar[int]
    date: _containers.RepeatedScalarFieldContainer[str]
    value: _containers.RepeatedScalarFieldContainer[float]
    def __init__(self, date: _Optional[_Iterable[str]] = ..., value: _Optional[_Iterable[float]] = ...) -> None: ...

class CalibrationFit(_message.Message):
    __slots__ = ("factor", "point", "market", "model", "error")
    FACTOR_FIELD_NUMBER: _ClassVar[int]
    POINT_FIELD_NUMBER: _ClassVar[int]
    MARKET_FIELD_NUMBER: _ClassVar[int]
    MODEL_FIELD_NUMBER: _ClassVar[int]
    ERROR_FIELD_NUMBER: _ClassVar[int]
    factor: str
    point: str
    market: float
    model: float
    error: float
    def __init__(self, factor: _Optional[str] = ..., point: _Optional[str] = ..., market: _Optional[float] = ..., model: _Optional[float] = ..., error: _Optional[float] = ...) -> None: ...

class Update(_message.Message):
    __slots__ = ("revision", "first_revision", "snapshot", "events", "valued_at", "as_of", "base_currency", "total", "capital", "counterparties", "netting_sets", "removed_counterparties", "removed_netting_sets", "rwa", "hedges", "removed_hedges", "limits", "removed_limits", "limit_changes", "acknowledged", "stale_counterparties", "progress")
    class CounterpartiesEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: CounterpartyRisk
        def __init__(self, key: _Optional[str] = ..., value: _Optional[_Union[CounterpartyRisk, _Mapping]] = ...) -> None: ...
    class NettingSetsEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: NettingSetRisk
        def __init__(self, key: _Optional[str] = ..., value: _Optional[_Union[NettingSetRisk, _Mapping]] = ...) -> None: ...
    class HedgesEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: HedgeRisk
        def __init__(self, key: _Optional[str] = ..., value: _Optional[_Union[HedgeRisk, _Mapping]] = ...) -> None: ...
    class LimitsEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: _limit_pb2.LimitStatus
        def __init__(self, key: _Optional[str] = ..., value: _Optional[_Union[_limit_pb2.LimitStatus, _Mapping]] = ...) -> None: ...
    REVISION_FIELD_NUMBER: _ClassVar[int]
    FIRST_REVISION_FIELD_NUMBER: _ClassVar[int]
    SNAPSHOT_FIELD_NUMBER: _ClassVar[int]
    EVENTS_FIELD_NUMBER: _ClassVar[int]
    VALUED_AT_FIELD_NUMBER: _ClassVar[int]
    AS_OF_FIELD_NUMBER: _ClassVar[int]
    BASE_CURRENCY_FIELD_NUMBER: _ClassVar[int]
    TOTAL_FIELD_NUMBER: _ClassVar[int]
    CAPITAL_FIELD_NUMBER: _ClassVar[int]
    COUNTERPARTIES_FIELD_NUMBER: _ClassVar[int]
    NETTING_SETS_FIELD_NUMBER: _ClassVar[int]
    REMOVED_COUNTERPARTIES_FIELD_NUMBER: _ClassVar[int]
    REMOVED_NETTING_SETS_FIELD_NUMBER: _ClassVar[int]
    RWA_FIELD_NUMBER: _ClassVar[int]
    HEDGES_FIELD_NUMBER: _ClassVar[int]
    REMOVED_HEDGES_FIELD_NUMBER: _ClassVar[int]
    LIMITS_FIELD_NUMBER: _ClassVar[int]
    REMOVED_LIMITS_FIELD_NUMBER: _ClassVar[int]
    LIMIT_CHANGES_FIELD_NUMBER: _ClassVar[int]
    ACKNOWLEDGED_FIELD_NUMBER: _ClassVar[int]
    STALE_COUNTERPARTIES_FIELD_NUMBER: _ClassVar[int]
    PROGRESS_FIELD_NUMBER: _ClassVar[int]
    revision: int
    first_revision: int
    snapshot: bool
    events: _containers.RepeatedCompositeFieldContainer[Event]
    valued_at: _timestamp_pb2.Timestamp
    as_of: str
    base_currency: str
    total: TotalRisk
    capital: Capital
    counterparties: _containers.MessageMap[str, CounterpartyRisk]
    netting_sets: _containers.MessageMap[str, NettingSetRisk]
    removed_counterparties: _containers.RepeatedScalarFieldContainer[str]
    removed_netting_sets: _containers.RepeatedScalarFieldContainer[str]
    rwa: Capital
    hedges: _containers.MessageMap[str, HedgeRisk]
    removed_hedges: _containers.RepeatedScalarFieldContainer[str]
    limits: _containers.MessageMap[str, _limit_pb2.LimitStatus]
    removed_limits: _containers.RepeatedScalarFieldContainer[str]
    limit_changes: _containers.RepeatedCompositeFieldContainer[_limit_pb2.LimitChange]
    acknowledged: _containers.RepeatedCompositeFieldContainer[_limit_pb2.LimitChange]
    stale_counterparties: _containers.RepeatedScalarFieldContainer[str]
    progress: bool
    def __init__(self, revision: _Optional[int] = ..., first_revision: _Optional[int] = ..., snapshot: _Optional[bool] = ..., events: _Optional[_Iterable[_Union[Event, _Mapping]]] = ..., valued_at: _Optional[_Union[datetime.datetime, _timestamp_pb2.Timestamp, _Mapping]] = ..., as_of: _Optional[str] = ..., base_currency: _Optional[str] = ..., total: _Optional[_Union[TotalRisk, _Mapping]] = ..., capital: _Optional[_Union[Capital, _Mapping]] = ..., counterparties: _Optional[_Mapping[str, CounterpartyRisk]] = ..., netting_sets: _Optional[_Mapping[str, NettingSetRisk]] = ..., removed_counterparties: _Optional[_Iterable[str]] = ..., removed_netting_sets: _Optional[_Iterable[str]] = ..., rwa: _Optional[_Union[Capital, _Mapping]] = ..., hedges: _Optional[_Mapping[str, HedgeRisk]] = ..., removed_hedges: _Optional[_Iterable[str]] = ..., limits: _Optional[_Mapping[str, _limit_pb2.LimitStatus]] = ..., removed_limits: _Optional[_Iterable[str]] = ..., limit_changes: _Optional[_Iterable[_Union[_limit_pb2.LimitChange, _Mapping]]] = ..., acknowledged: _Optional[_Iterable[_Union[_limit_pb2.LimitChange, _Mapping]]] = ..., stale_counterparties: _Optional[_Iterable[str]] = ..., progress: _Optional[bool] = ...) -> None: ...

class Event(_message.Message):
    __slots__ = ("revision", "kind", "summary", "committed_at", "author")
    REVISION_FIELD_NUMBER: _ClassVar[int]
    KIND_FIELD_NUMBER: _ClassVar[int]
    SUMMARY_FIELD_NUMBER: _ClassVar[int]
    COMMITTED_AT_FIELD_NUMBER: _ClassVar[int]
    AUTHOR_FIELD_NUMBER: _ClassVar[int]
    revision: int
    kind: str
    summary: str
    committed_at: _timestamp_pb2.Timestamp
    author: str
    def __init__(self, revision: _Optional[int] = ..., kind: _Optional[str] = ..., summary: _Optional[str] = ..., committed_at: _Optional[_Union[datetime.datetime, _timestamp_pb2.Timestamp, _Mapping]] = ..., author: _Optional[str] = ...) -> None: ...
