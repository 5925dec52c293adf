from google.protobuf import struct_pb2 as _struct_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class Settings(_message.Message):
    __slots__ = ("as_of", "base_currency", "own_credit", "simulation", "xva", "capital", "curves", "model", "conventions", "underlyings", "collateral", "transitions", "proxies", "max_quote_age", "pfe")
    class UnderlyingsEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: UnderlyingClass
        def __init__(self, key: _Optional[str] = ..., value: _Optional[_Union[UnderlyingClass, _Mapping]] = ...) -> None: ...
    class TransitionsEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: float
        def __init__(self, key: _Optional[str] = ..., value: _Optional[float] = ...) -> None: ...
    class ProxiesEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: str
        def __init__(self, key: _Optional[str] = ..., value: _Optional[str] = ...) -> None: ...
    AS_OF_FIELD_NUMBER: _ClassVar[int]
    BASE_CURRENCY_FIELD_NUMBER: _ClassVar[int]
    OWN_CREDIT_FIELD_NUMBER: _ClassVar[int]
    SIMULATION_FIELD_NUMBER: _ClassVar[int]
    XVA_FIELD_NUMBER: _ClassVar[int]
    CAPITAL_FIELD_NUMBER: _ClassVar[int]
    CURVES_FIELD_NUMBER: _ClassVar[int]
    MODEL_FIELD_NUMBER: _ClassVar[int]
    CONVENTIONS_FIELD_NUMBER: _ClassVar[int]
    UNDERLYINGS_FIELD_NUMBER: _ClassVar[int]
    COLLATERAL_FIELD_NUMBER: _ClassVar[int]
    TRANSITIONS_FIELD_NUMBER: _ClassVar[int]
    PROXIES_FIELD_NUMBER: _ClassVar[int]
    MAX_QUOTE_AGE_FIELD_NUMBER: _ClassVar[int]
    PFE_FIELD_NUMBER: _ClassVar[int]
    as_of: str
    base_currency: str
    own_credit: str
    simulation: SimulationSettings
    xva: XvaSettings
    capital: CapitalSettings
    curves: CurveSettings
    model: ModelSettings
    conventions: Conventions
    underlyings: _containers.MessageMap[str, UnderlyingClass]
    collateral: CollateralSettings
    transitions: _containers.ScalarMap[str, float]
    proxies: _containers.ScalarMap[str, str]
    max_quote_age: float
    pfe: PfeSettings
    def __init__(self, as_of: _Optional[str] = ..., base_currency: _Optional[str] = ..., own_credit: _Optional[str] = ..., simulation: _Optional[_Union[SimulationSettings, _Mapping]] = ..., xva: _Optional[_Union[XvaSettings, _Mapping]] = ..., capital: _Optional[_Union[CapitalSettings, _Mapping]] = ..., curves: _Optional[_Union[CurveSettings, _Mapping]] = ..., model: _Optional[_Union[ModelSettings, _Mapping]] = ..., conventions: _Optional[_Union[Conventions, _Mapping]] = ..., underlyings: _Optional[_Mapping[str, UnderlyingClass]] = ..., collateral: _Optional[_Union[CollateralSettings, _Mapping]] = ..., transitions: _Optional[_Mapping[str, float]] = ..., proxies: _Optional[_Mapping[str, str]] = ..., max_quote_age: _Optional[float] = ..., pfe: _Optional[_Union[PfeSettings, _Mapping]] = ...) -> None: ...

class PfeSettings(_message.Message):
    __slots__ = ("quantile", "drifts", "volatilities")
    class DriftsEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: float
        def __init__(self, key: _Optional[str] = ..., value: _Optional[float] = ...) -> None: ...
    class VolatilitiesEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: float
        def __init__(self, key: _Optional[str] = ..., value: _Optional[float] = ...) -> None: ...
    QUANTILE_FIELD_NUMBER: _ClassVar[int]
    DRIFTS_FIELD_NUMBER: _ClassVar[int]
    VOLATILITIES_FIELD_NUMBER: _ClassVar[int]
    quantile: float
    drifts: _containers.ScalarMap[str, float]
    volatilities: _containers.ScalarMap[str, float]
    def __init__(self, quantile: _Optional[float] = ..., drifts: _Optional[_Mapping[str, float]] = ..., volatilities: _Optional[_Mapping[str, float]] = ...) -> None: ...

class UnderlyingClass(_message.Message):
    __slots__ = ("sa_ccr_subclass", "sa_cva_bucket", "basel_ii_category")
    SA_CCR_SUBCLASS_FIELD_NUMBER: _ClassVar[int]
    SA_CVA_BUCKET_FIELD_NUMBER: _ClassVar[int]
    BASEL_II_CATEGORY_FIELD_NUMBER: _ClassVar[int]
    sa_ccr_subclass: str
    sa_cva_bucket: int
    basel_ii_category: str
    def __init__(self, sa_ccr_subclass: _Optional[str] = ..., sa_cva_bucket: _Optional[int] = ..., basel_ii_category: _Optional[str] = ...) -> None: ...

class CollateralSettings(_message.Message):
    __slots__ = ("flows_paid_in_margin_period", "return_independent_amount")
    FLOWS_PAID_IN_MARGIN_PERIOD_FIELD_NUMBER: _ClassVar[int]
    RETURN_INDEPENDENT_AMOUNT_FIELD_NUMBER: _ClassVar[int]
    flows_paid_in_margin_period: bool
    return_independent_amount: bool
    def __init__(self, flows_paid_in_margin_period: _Optional[bool] = ..., return_independent_amount: _Optional[bool] = ...) -> None: ...

class SimulationSettings(_message.Message):
    __slots__ = ("paths", "seed", "grid")
    PATHS_FIELD_NUMBER: _ClassVar[int]
    SEED_FIELD_NUMBER: _ClassVar[int]
    GRID_FIELD_NUMBER: _ClassVar[int]
    paths: int
    seed: int
    grid: str
    def __init__(self, paths: _Optional[int] = ..., seed: _Optional[int] = ..., grid: _Optional[str] = ...) -> None: ...

class XvaSettings(_message.Message):
    __slots__ = ("integration", "first_to_default", "benefit", "cost_of_capital", "capital_ratio", "cva_capital_share")
    INTEGRATION_FIELD_NUMBER: _ClassVar[int]
    FIRST_TO_DEFAULT_FIELD_NUMBER: _ClassVar[int]
    BENEFIT_FIELD_NUMBER: _ClassVar[int]
    COST_OF_CAPITAL_FIELD_NUMBER: _ClassVar[int]
    CAPITAL_RATIO_FIELD_NUMBER: _ClassVar[int]
    CVA_CAPITAL_SHARE_FIELD_NUMBER: _ClassVar[int]
    integration: str
    first_to_default: bool
    benefit: str
    cost_of_capital: float
    capital_ratio: float
    cva_capital_share: float
    def __init__(self, integration: _Optional[str] = ..., first_to_default: _Optional[bool] = ..., benefit: _Optional[str] = ..., cost_of_capital: _Optional[float] = ..., capital_ratio: _Optional[float] = ..., cva_capital_share: _Optional[float] = ...) -> None: ...

class CapitalSettings(_message.Message):
    __slots__ = ("approaches", "unrated_weight_2011", "default_sector", "option_shifts", "exposure_method", "rules")
    class OptionShiftsEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: float
        def __init__(self, key: _Optional[str] = ..., value: _Optional[float] = ...) -> None: ...
    APPROACHES_FIELD_NUMBER: _ClassVar[int]
    UNRATED_WEIGHT_2011_FIELD_NUMBER: _ClassVar[int]
    DEFAULT_SECTOR_FIELD_NUMBER: _ClassVar[int]
    OPTION_SHIFTS_FIELD_NUMBER: _ClassVar[int]
    EXPOSURE_METHOD_FIELD_NUMBER: _ClassVar[int]
    RULES_FIELD_NUMBER: _ClassVar[int]
    approaches: _containers.RepeatedScalarFieldContainer[str]
    unrated_weight_2011: float
    default_sector: str
    option_shifts: _containers.ScalarMap[str, float]
    exposure_method: str
    rules: _struct_pb2.Struct
    def __init__(self, approaches: _Optional[_Iterable[str]] = ..., unrated_weight_2011: _Optional[float] = ..., default_sector: _Optional[str] = ..., option_shifts: _Optional[_Mapping[str, float]] = ..., exposure_method: _Optional[str] = ..., rules: _Optional[_Union[_struct_pb2.Struct, _Mapping]] = ...) -> None: ...

class CurveSettings(_message.Message):
    __slots__ = ("discount",)
    class DiscountEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: str
        def __init__(self, key: _Optional[str] = ..., value: _Optional[str] = ...) -> None: ...
    DISCOUNT_FIELD_NUMBER: _ClassVar[int]
    discount: _containers.ScalarMap[str, str]
    def __init__(self, discount: _Optional[_Mapping[str, str]] = ...) -> None: ...

class ModelSettings(_message.Message):
    __slots__ = ("rates", "fx", "correlations", "equity", "commodity", "credit")
    class RatesEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: RateModel
        def __init__(self, key: _Optional[str] = ..., value: _Optional[_Union[RateModel, _Mapping]] = ...) -> None: ...
    class FxEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: FxModel
        def __init__(self, key: _Optional[str] = ..., value: _Optional[_Union[FxModel, _Mapping]] = ...) -> None: ...
    class CorrelationsEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: float
        def __init__(self, key: _Optional[str] = ..., value: _Optional[float] = ...) -> None: ...
    class EquityEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: EquityModel
        def __init__(self, key: _Optional[str] = ..., value: _Optional[_Union[EquityModel, _Mapping]] = ...) -> None: ...
    class CommodityEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: CommodityModel
        def __init__(self, key: _Optional[str] = ..., value: _Optional[_Union[CommodityModel, _Mapping]] = ...) -> None: ...
    class CreditEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: CreditModel
        def __init__(self, key: _Optional[str] = ..., value: _Optional[_Union[CreditModel, _Mapping]] = ...) -> None: ...
    RATES_FIELD_NUMBER: _ClassVar[int]
    FX_FIELD_NUMBER: _ClassVar[int]
    CORRELATIONS_FIELD_NUMBER: _ClassVar[int]
    EQUITY_FIELD_NUMBER: _ClassVar[int]
    COMMODITY_FIELD_NUMBER: _ClassVar[int]
    CREDIT_FIELD_NUMBER: _ClassVar[int]
    rates: _containers.MessageMap[str, RateModel]
    fx: _containers.MessageMap[str, FxModel]
    correlations: _containers.ScalarMap[str, float]
    equity: _containers.MessageMap[str, EquityModel]
    commodity: _containers.MessageMap[str, CommodityModel]
    credit: _containers.MessageMap[str, CreditModel]
    def __init__(self, rates: _Optional[_Mapping[str, RateModel]] = ..., fx: _Optional[_Mapping[str, FxModel]] = ..., correlations: _Optional[_Mapping[str, float]] = ..., equity: _Optional[_Mapping[str, EquityModel]] = ..., commodity: _Optional[_Mapping[str, CommodityModel]] = ..., credit: _Optional[_Mapping[str, CreditModel]] = ...) -> None: ...

class CreditModel(_message.Message):
    __slots__ = ("mean_reversion", "volatility", "initial", "long_run", "jumps")
    class JumpsEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: float
        def __init__(self, key: _Optional[str] = ..., value: _Optional[float] = ...) -> None: ...
    MEAN_REVERSION_FIELD_NUMBER: _ClassVar[int]
    VOLATILITY_FIELD_NUMBER: _ClassVar[int]
    INITIAL_FIELD_NUMBER: _ClassVar[int]
    LONG_RUN_FIELD_NUMBER: _ClassVar[int]
    JUMPS_FIELD_NUMBER: _ClassVar[int]
    mean_reversion: float
    volatility: float
    initial: float
    long_run: float
    jumps: _containers.ScalarMap[str, float]
    def __init__(self, mean_reversion: _Optional[float] = ..., volatility: _Optional[float] = ..., initial: _Optional[float] = ..., long_run: _Optional[float] = ..., jumps: _Optional[_Mapping[str, float]] = ...) -> None: ...

class RateModel(_message.Message):
    __slots__ = ("mean_reversion", "volatility", "calibrate_to")
    MEAN_REVERSION_FIELD_NUMBER: _ClassVar[int]
    VOLATILITY_FIELD_NUMBER: _ClassVar[int]
    CALIBRATE_TO_FIELD_NUMBER: _ClassVar[int]
    mean_reversion: float
    volatility: float
    calibrate_to: str
    def __init__(self, mean_reversion: _Optional[float] = ..., volatility: _Optional[float] = ..., calibrate_to: _Optional[str] = ...) -> None: ...

class FxModel(_message.Message):
    __slots__ = ("volatility", "mean_reversion")
    VOLATILITY_FIELD_NUMBER: _ClassVar[int]
    MEAN_REVERSION_FIELD_NUMBER: _ClassVar[int]
    volatility: float
    mean_reversion: float
    def __init__(self, volatility: _Optional[float] = ..., mean_reversion: _Optional[float] = ...) -> None: ...

class EquityModel(_message.Message):
    __slots__ = ("currency", "volatility")
    CURRENCY_FIELD_NUMBER: _ClassVar[int]
    VOLATILITY_FIELD_NUMBER: _ClassVar[int]
    currency: str
    volatility: float
    def __init__(self, currency: _Optional[str] = ..., volatility: _Optional[float] = ...) -> None: ...

class CommodityModel(_message.Message):
    __slots__ = ("currency", "volatility", "mean_reversion")
    CURRENCY_FIELD_NUMBER: _ClassVar[int]
    VOLATILITY_FIELD_NUMBER: _ClassVar[int]
    MEAN_REVERSION_FIELD_NUMBER: _ClassVar[int]
    currency: str
    volatility: float
    mean_reversion: float
    def __init__(self, currency: _Optional[str] = ..., volatility: _Optional[float] = ..., mean_reversion: _Optional[float] = ...) -> None: ...

class Conventions(_message.Message):
    __slots__ = ("currencies", "indices", "calendars")
    class CurrenciesEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: CurrencyConvention
        def __init__(self, key: _Optional[str] = ..., value: _Optional[_Union[CurrencyConvention, _Mapping]] = ...) -> None: ...
    class IndicesEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: IndexConvention
        def __init__(self, key: _Optional[str] = ..., value: _Optional[_Union[IndexConvention, _Mapping]] = ...) -> None: ...
    class CalendarsEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: CalendarConvention
        def __init__(self, key: _Optional[str] = ..., value: _Optional[_Union[CalendarConvention, _Mapping]] = ...) -> None: ...
    CURRENCIES_FIELD_NUMBER: _ClassVar[int]
    INDICES_FIELD_NUMBER: _ClassVar[int]
    CALENDARS_FIELD_NUMBER: _ClassVar[int]
    currencies: _containers.MessageMap[str, CurrencyConvention]
    indices: _containers.MessageMap[str, IndexConvention]
    calendars: _containers.MessageMap[str, CalendarConvention]
    def __init__(self, currencies: _Optional[_Mapping[str, CurrencyConvention]] = ..., indices: _Optional[_Mapping[str, IndexConvention]] = ..., calendars: _Optional[_Mapping[str, CalendarConvention]] = ...) -> None: ...

class CurrencyConvention(_message.Message):
    __slots__ = ("calendar", "overnight_index", "swaption_index")
    CALENDAR_FIELD_NUMBER: _ClassVar[int]
    OVERNIGHT_INDEX_FIELD_NUMBER: _ClassVar[int]
    SWAPTION_INDEX_FIELD_NUMBER: _ClassVar[int]
    calendar: str
    overnight_index: str
    swaption_index: str
    def __init__(self, calendar: _Optional[str] = ..., overnight_index: _Optional[str] = ..., swaption_index: _Optional[str] = ...) -> None: ...

class IndexConvention(_message.Message):
    __slots__ = ("currency", "calendar", "tenor", "day_count", "spot_lag", "fixing_lag", "payment_lag", "float_frequency", "fixed_frequency", "fixed_day_count")
    CURRENCY_FIELD_NUMBER: _ClassVar[int]
    CALENDAR_FIELD_NUMBER: _ClassVar[int]
    TENOR_FIELD_NUMBER: _ClassVar[int]
    DAY_COUNT_FIELD_NUMBER: _ClassVar[int]
    SPOT_LAG_FIELD_NUMBER: _ClassVar[int]
    FIXING_LAG_FIELD_NUMBER: _ClassVar[int]
    PAYMENT_LAG_FIELD_NUMBER: _ClassVar[int]
    FLOAT_FREQUENCY_FIELD_NUMBER: _ClassVar[int]
    FIXED_FREQUENCY_FIELD_NUMBER: _ClassVar[int]
    FIXED_DAY_COUNT_FIELD_NUMBER: _ClassVar[int]
    currency: str
    calendar: str
    tenor: str
    day_count: str
    spot_lag: int
    fixing_lag: int
    payment_lag: int
    float_frequency: str
    fixed_frequency: str
    fixed_day_count: str
    def __init__(self, currency: _Optional[str] = ..., calendar: _Optional[str] = ..., tenor: _Optional[str] = ..., day_count: _Optional[str] = ..., spot_lag: _Optional[int] = ..., fixing_lag: _Optional[int] = ..., payment_lag: _Optional[int] = ..., float_frequency: _Optional[str] = ..., fixed_frequency: _Optional[str] = ..., fixed_day_count: _Optional[str] = ...) -> None: ...

class CalendarConvention(_message.Message):
    __slots__ = ("base", "holidays")
    BASE_FIELD_NUMBER: _ClassVar[int]
    HOLIDAYS_FIELD_NUMBER: _ClassVar[int]
    base: str
    holidays: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, base: _Optional[str] = ..., holidays: _Optional[_Iterable[str]] = ...) -> None: ...
