from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class Side(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    SIDE_UNSPECIFIED: _ClassVar[Side]
    SIDE_PAY: _ClassVar[Side]
    SIDE_RECEIVE: _ClassVar[Side]
    SIDE_BUY: _ClassVar[Side]
    SIDE_SELL: _ClassVar[Side]
SIDE_UNSPECIFIED: Side
SIDE_PAY: Side
SIDE_RECEIVE: Side
SIDE_BUY: Side
SIDE_SELL: Side

class Trade(_message.Message):
    __slots__ = ("trade_id", "netting_set", "payments", "break_clause", "exposure_hedge", "swap", "fra", "fx_forward", "fx_swap", "cap_floor", "swaption", "fx_option", "equity_forward", "equity_option", "commodity_forward", "commodity_option", "commodity_swap")
    TRADE_ID_FIELD_NUMBER: _ClassVar[int]
    NETTING_SET_FIELD_NUMBER: _ClassVar[int]
    PAYMENTS_FIELD_NUMBER: _ClassVar[int]
    BREAK_CLAUSE_FIELD_NUMBER: _ClassVar[int]
    EXPOSURE_HEDGE_FIELD_NUMBER: _ClassVar[int]
    SWAP_FIELD_NUMBER: _ClassVar[int]
    FRA_FIELD_NUMBER: _ClassVar[int]
    FX_FORWARD_FIELD_NUMBER: _ClassVar[int]
    FX_SWAP_FIELD_NUMBER: _ClassVar[int]
    CAP_FLOOR_FIELD_NUMBER: _ClassVar[int]
    SWAPTION_FIELD_NUMBER: _ClassVar[int]
    FX_OPTION_FIELD_NUMBER: _ClassVar[int]
    EQUITY_FORWARD_FIELD_NUMBER: _ClassVar[int]
    EQUITY_OPTION_FIELD_NUMBER: _ClassVar[int]
    COMMODITY_FORWARD_FIELD_NUMBER: _ClassVar[int]
    COMMODITY_OPTION_FIELD_NUMBER: _ClassVar[int]
    COMMODITY_SWAP_FIELD_NUMBER: _ClassVar[int]
    trade_id: str
    netting_set: str
    payments: _containers.RepeatedCompositeFieldContainer[Payment]
    break_clause: BreakClause
    exposure_hedge: bool
    swap: Swap
    fra: Fra
    fx_forward: FxForward
    fx_swap: FxSwap
    cap_floor: CapFloor
    swaption: Swaption
    fx_option: FxOption
    equity_forward: Forward
    equity_option: Option
    commodity_forward: Forward
    commodity_option: Option
    commodity_swap: CommoditySwap
    def __init__(self, trade_id: _Optional[str] = ..., netting_set: _Optional[str] = ..., payments: _Optional[_Iterable[_Union[Payment, _Mapping]]] = ..., break_clause: _Optional[_Union[BreakClause, _Mapping]] = ..., exposure_hedge: _Optional[bool] = ..., swap: _Optional[_Union[Swap, _Mapping]] = ..., fra: _Optional[_Union[Fra, _Mapping]] = ..., fx_forward: _Optional[_Union[FxForward, _Mapping]] = ..., fx_swap: _Optional[_Union[FxSwap, _Mapping]] = ..., cap_floor: _Optional[_Union[CapFloor, _Mapping]] = ..., swaption: _Optional[_Union[Swaption, _Mapping]] = ..., fx_option: _Optional[_Union[FxOption, _Mapping]] = ..., equity_forward: _Optional[_Union[Forward, _Mapping]] = ..., equity_option: _Optional[_Union[Option, _Mapping]] = ..., commodity_forward: _Optional[_Union[Forward, _Mapping]] = ..., commodity_option: _Optional[_Union[Option, _Mapping]] = ..., commodity_swap: _Optional[_Union[CommoditySwap, _Mapping]] = ...) -> None: ...

class Payment(_message.Message):
    __slots__ = ("date", "currency", "amount", "roll_convention", "calendar")
    DATE_FIELD_NUMBER: _ClassVar[int]
    CURRENCY_FIELD_NUMBER: _ClassVar[int]
    AMOUNT_FIELD_NUMBER: _ClassVar[int]
    ROLL_CONVENTION_FIELD_NUMBER: _ClassVar[int]
    CALENDAR_FIELD_NUMBER: _ClassVar[int]
    date: str
    currency: str
    amount: float
    roll_convention: str
    calendar: str
    def __init__(self, date: _Optional[str] = ..., currency: _Optional[str] = ..., amount: _Optional[float] = ..., roll_convention: _Optional[str] = ..., calendar: _Optional[str] = ...) -> None: ...

class BreakClause(_message.Message):
    __slots__ = ("mandatory_break", "optional_breaks", "break_holder", "downgrade_trigger", "break_convention", "break_calendar")
    MANDATORY_BREAK_FIELD_NUMBER: _ClassVar[int]
    OPTIONAL_BREAKS_FIELD_NUMBER: _ClassVar[int]
    BREAK_HOLDER_FIELD_NUMBER: _ClassVar[int]
    DOWNGRADE_TRIGGER_FIELD_NUMBER: _ClassVar[int]
    BREAK_CONVENTION_FIELD_NUMBER: _ClassVar[int]
    BREAK_CALENDAR_FIELD_NUMBER: _ClassVar[int]
    mandatory_break: str
    optional_breaks: _containers.RepeatedScalarFieldContainer[str]
    break_holder: str
    downgrade_trigger: str
    break_convention: str
    break_calendar: str
    def __init__(self, mandatory_break: _Optional[str] = ..., optional_breaks: _Optional[_Iterable[str]] = ..., break_holder: _Optional[str] = ..., downgrade_trigger: _Optional[str] = ..., break_convention: _Optional[str] = ..., break_calendar: _Optional[str] = ...) -> None: ...

class Swap(_message.Message):
    __slots__ = ("legs", "exercised_on")
    LEGS_FIELD_NUMBER: _ClassVar[int]
    EXERCISED_ON_FIELD_NUMBER: _ClassVar[int]
    legs: _containers.RepeatedCompositeFieldContainer[Leg]
    exercised_on: str
    def __init__(self, legs: _Optional[_Iterable[_Union[Leg, _Mapping]]] = ..., exercised_on: _Optional[str] = ...) -> None: ...

class Leg(_message.Message):
    __slots__ = ("side", "currency", "notional", "start", "end", "fixed", "floating", "notional_steps", "exchange_notional", "frequency", "day_count", "calendar", "roll_convention", "payment_lag", "stub", "end_of_month", "resets", "period_dates", "start_convention", "end_convention", "payment_convention", "payment_calendar", "exchange_lag", "no_initial_exchange", "reset_calendar")
    SIDE_FIELD_NUMBER: _ClassVar[int]
    CURRENCY_FIELD_NUMBER: _ClassVar[int]
    NOTIONAL_FIELD_NUMBER: _ClassVar[int]
    START_FIELD_NUMBER: _ClassVar[int]
    END_FIELD_NUMBER: _ClassVar[int]
    FIXED_FIELD_NUMBER: _ClassVar[int]
    FLOATING_FIELD_NUMBER: _ClassVar[int]
    NOTIONAL_STEPS_FIELD_NUMBER: _ClassVar[int]
    EXCHANGE_NOTIONAL_FIELD_NUMBER: _ClassVar[int]
    FREQUENCY_FIELD_NUMBER: _ClassVar[int]
    DAY_COUNT_FIELD_NUMBER: _ClassVar[int]
    CALENDAR_FIELD_NUMBER: _ClassVar[int]
    ROLL_CONVENTION_FIELD_NUMBER: _ClassVar[int]
    PAYMENT_LAG_FIELD_NUMBER: _ClassVar[int]
    STUB_FIELD_NUMBER: _ClassVar[int]
    END_OF_MONTH_FIELD_NUMBER: _ClassVar[int]
    RESETS_FIELD_NUMBER: _ClassVar[int]
    PERIOD_DATES_FIELD_NUMBER: _ClassVar[int]
    START_CONVENTION_FIELD_NUMBER: _ClassVar[int]
    END_CONVENTION_FIELD_NUMBER: _ClassVar[int]
    PAYMENT_CONVENTION_FIELD_NUMBER: _ClassVar[int]
    PAYMENT_CALENDAR_FIELD_NUMBER: _ClassVar[int]
    EXCHANGE_LAG_FIELD_NUMBER: _ClassVar[int]
    NO_INITIAL_EXCHANGE_FIELD_NUMBER: _ClassVar[int]
    RESET_CALENDAR_FIELD_NUMBER: _ClassVar[int]
    side: Side
    currency: str
    notional: float
    start: str
    end: str
    fixed: FixedRate
    floating: FloatingRate
    notional_steps: _containers.RepeatedCompositeFieldContainer[Step]
    exchange_notional: bool
    frequency: str
    day_count: str
    calendar: str
    roll_convention: str
    payment_lag: int
    stub: str
    end_of_month: bool
    resets: bool
    period_dates: _containers.RepeatedScalarFieldContainer[str]
    start_convention: str
    end_convention: str
    payment_convention: str
    payment_calendar: str
    exchange_lag: int
    no_initial_exchange: bool
    reset_calendar: str
    def __init__(self, side: _Optional[_Union[Side, str]] = ..., currency: _Optional[str] = ..., notional: _Optional[float] = ..., start: _Optional[str] = ..., end: _Optional[str] = ..., fixed: _Optional[_Union[FixedRate, _Mapping]] = ..., floating: _Optional[_Union[FloatingRate, _Mapping]] = ..., notional_steps: _Optional[_Iterable[_Union[Step, _Mapping]]] = ..., exchange_notional: _Optional[bool] = ..., frequency: _Optional[str] = ..., day_count: _Optional[str] = ..., calendar: _Optional[str] = ..., roll_convention: _Optional[str] = ..., payment_lag: _Optional[int] = ..., stub: _Optional[str] = ..., end_of_month: _Optional[bool] = ..., resets: _Optional[bool] = ..., period_dates: _Optional[_Iterable[str]] = ..., start_convention: _Optional[str] = ..., end_convention: _Optional[str] = ..., payment_convention: _Optional[str] = ..., payment_calendar: _Optional[str] = ..., exchange_lag: _Optional[int] = ..., no_initial_exchange: _Optional[bool] = ..., reset_calendar: _Optional[str] = ...) -> None: ...

class FixedRate(_message.Message):
    __slots__ = ("rate", "rate_steps")
    RATE_FIELD_NUMBER: _ClassVar[int]
    RATE_STEPS_FIELD_NUMBER: _ClassVar[int]
    rate: float
    rate_steps: _containers.RepeatedCompositeFieldContainer[Step]
    def __init__(self, rate: _Optional[float] = ..., rate_steps: _Optional[_Iterable[_Union[Step, _Mapping]]] = ...) -> None: ...

class FloatingRate(_message.Message):
    __slots__ = ("index", "spread", "spread_steps", "fixing_lag", "fixing_calendar", "first_stub", "last_stub")
    INDEX_FIELD_NUMBER: _ClassVar[int]
    SPREAD_FIELD_NUMBER: _ClassVar[int]
    SPREAD_STEPS_FIELD_NUMBER: _ClassVar[int]
    FIXING_LAG_FIELD_NUMBER: _ClassVar[int]
    FIXING_CALENDAR_FIELD_NUMBER: _ClassVar[int]
    FIRST_STUB_FIELD_NUMBER: _ClassVar[int]
    LAST_STUB_FIELD_NUMBER: _ClassVar[int]
    index: str
    spread: float
    spread_steps: _containers.RepeatedCompositeFieldContainer[Step]
    fixing_lag: int
    fixing_calendar: str
    first_stub: StubRate
    last_stub: StubRate
    def __init__(self, index: _Optional[str] = ..., spread: _Optional[float] = ..., spread_steps: _Optional[_Iterable[_Union[Step, _Mapping]]] = ..., fixing_lag: _Optional[int] = ..., fixing_calendar: _Optional[str] = ..., first_stub: _Optional[_Union[StubRate, _Mapping]] = ..., last_stub: _Optional[_Union[StubRate, _Mapping]] = ...) -> None: ...

class StubRate(_message.Message):
    __slots__ = ("rate", "indices")
    RATE_FIELD_NUMBER: _ClassVar[int]
    INDICES_FIELD_NUMBER: _ClassVar[int]
    rate: float
    indices: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, rate: _Optional[float] = ..., indices: _Optional[_Iterable[str]] = ...) -> None: ...

class Step(_message.Message):
    __slots__ = ("date", "value")
    DATE_FIELD_NUMBER: _ClassVar[int]
    VALUE_FIELD_NUMBER: _ClassVar[int]
    date: str
    value: float
    def __init__(self, date: _Optional[str] = ..., value: _Optional[float] = ...) -> None: ...

class Fra(_message.Message):
    __slots__ = ("side", "currency", "notional", "start", "end", "rate", "index", "calendar", "roll_convention", "fixing_lag", "fixing_calendar")
    SIDE_FIELD_NUMBER: _ClassVar[int]
    CURRENCY_FIELD_NUMBER: _ClassVar[int]
    NOTIONAL_FIELD_NUMBER: _ClassVar[int]
    START_FIELD_NUMBER: _ClassVar[int]
    END_FIELD_NUMBER: _ClassVar[int]
    RATE_FIELD_NUMBER: _ClassVar[int]
    INDEX_FIELD_NUMBER: _ClassVar[int]
    CALENDAR_FIELD_NUMBER: _ClassVar[int]
    ROLL_CONVENTION_FIELD_NUMBER: _ClassVar[int]
    FIXING_LAG_FIELD_NUMBER: _ClassVar[int]
    FIXING_CALENDAR_FIELD_NUMBER: _ClassVar[int]
    side: Side
    currency: str
    notional: float
    start: str
    end: str
    rate: float
    index: str
    calendar: str
    roll_convention: str
    fixing_lag: int
    fixing_calendar: str
    def __init__(self, side: _Optional[_Union[Side, str]] = ..., currency: _Optional[str] = ..., notional: _Optional[float] = ..., start: _Optional[str] = ..., end: _Optional[str] = ..., rate: _Optional[float] = ..., index: _Optional[str] = ..., calendar: _Optional[str] = ..., roll_convention: _Optional[str] = ..., fixing_lag: _Optional[int] = ..., fixing_calendar: _Optional[str] = ...) -> None: ...

class FxForward(_message.Message):
    __slots__ = ("side", "currency", "notional", "currency2", "notional2", "end", "calendar", "roll_convention", "non_deliverable")
    SIDE_FIELD_NUMBER: _ClassVar[int]
    CURRENCY_FIELD_NUMBER: _ClassVar[int]
    NOTIONAL_FIELD_NUMBER: _ClassVar[int]
    CURRENCY2_FIELD_NUMBER: _ClassVar[int]
    NOTIONAL2_FIELD_NUMBER: _ClassVar[int]
    END_FIELD_NUMBER: _ClassVar[int]
    CALENDAR_FIELD_NUMBER: _ClassVar[int]
    ROLL_CONVENTION_FIELD_NUMBER: _ClassVar[int]
    NON_DELIVERABLE_FIELD_NUMBER: _ClassVar[int]
    side: Side
    currency: str
    notional: float
    currency2: str
    notional2: float
    end: str
    calendar: str
    roll_convention: str
    non_deliverable: NonDeliverable
    def __init__(self, side: _Optional[_Union[Side, str]] = ..., currency: _Optional[str] = ..., notional: _Optional[float] = ..., currency2: _Optional[str] = ..., notional2: _Optional[float] = ..., end: _Optional[str] = ..., calendar: _Optional[str] = ..., roll_convention: _Optional[str] = ..., non_deliverable: _Optional[_Union[NonDeliverable, _Mapping]] = ...) -> None: ...

class NonDeliverable(_message.Message):
    __slots__ = ("settlement_currency", "fixing_date")
    SETTLEMENT_CURRENCY_FIELD_NUMBER: _ClassVar[int]
    FIXING_DATE_FIELD_NUMBER: _ClassVar[int]
    settlement_currency: str
    fixing_date: str
    def __init__(self, settlement_currency: _Optional[str] = ..., fixing_date: _Optional[str] = ...) -> None: ...

class FxSwap(_message.Message):
    __slots__ = ("side", "currency", "notional", "currency2", "notional2", "start", "end", "far_notional", "far_notional2", "calendar", "roll_convention")
    SIDE_FIELD_NUMBER: _ClassVar[int]
    CURRENCY_FIELD_NUMBER: _ClassVar[int]
    NOTIONAL_FIELD_NUMBER: _ClassVar[int]
    CURRENCY2_FIELD_NUMBER: _ClassVar[int]
    NOTIONAL2_FIELD_NUMBER: _ClassVar[int]
    START_FIELD_NUMBER: _ClassVar[int]
    END_FIELD_NUMBER: _ClassVar[int]
    FAR_NOTIONAL_FIELD_NUMBER: _ClassVar[int]
    FAR_NOTIONAL2_FIELD_NUMBER: _ClassVar[int]
    CALENDAR_FIELD_NUMBER: _ClassVar[int]
    ROLL_CONVENTION_FIELD_NUMBER: _ClassVar[int]
    side: Side
    currency: str
    notional: float
    currency2: str
    notional2: float
    start: str
    end: str
    far_notional: float
    far_notional2: float
    calendar: str
    roll_convention: str
    def __init__(self, side: _Optional[_Union[Side, str]] = ..., currency: _Optional[str] = ..., notional: _Optional[float] = ..., currency2: _Optional[str] = ..., notional2: _Optional[float] = ..., start: _Optional[str] = ..., end: _Optional[str] = ..., far_notional: _Optional[float] = ..., far_notional2: _Optional[float] = ..., calendar: _Optional[str] = ..., roll_convention: _Optional[str] = ...) -> None: ...

class CapFloor(_message.Message):
    __slots__ = ("side", "leg", "cap", "floor")
    SIDE_FIELD_NUMBER: _ClassVar[int]
    LEG_FIELD_NUMBER: _ClassVar[int]
    CAP_FIELD_NUMBER: _ClassVar[int]
    FLOOR_FIELD_NUMBER: _ClassVar[int]
    side: Side
    leg: Leg
    cap: FixedRate
    floor: FixedRate
    def __init__(self, side: _Optional[_Union[Side, str]] = ..., leg: _Optional[_Union[Leg, _Mapping]] = ..., cap: _Optional[_Union[FixedRate, _Mapping]] = ..., floor: _Optional[_Union[FixedRate, _Mapping]] = ...) -> None: ...

class Swaption(_message.Message):
    __slots__ = ("side", "swap", "expiry", "exercise", "settlement", "exercise_dates", "exercise_convention", "exercise_calendar", "notice_days")
    SIDE_FIELD_NUMBER: _ClassVar[int]
    SWAP_FIELD_NUMBER: _ClassVar[int]
    EXPIRY_FIELD_NUMBER: _ClassVar[int]
    EXERCISE_FIELD_NUMBER: _ClassVar[int]
    SETTLEMENT_FIELD_NUMBER: _ClassVar[int]
    EXERCISE_DATES_FIELD_NUMBER: _ClassVar[int]
    EXERCISE_CONVENTION_FIELD_NUMBER: _ClassVar[int]
    EXERCISE_CALENDAR_FIELD_NUMBER: _ClassVar[int]
    NOTICE_DAYS_FIELD_NUMBER: _ClassVar[int]
    side: Side
    swap: Swap
    expiry: str
    exercise: str
    settlement: str
    exercise_dates: _containers.RepeatedScalarFieldContainer[str]
    exercise_convention: str
    exercise_calendar: str
    notice_days: int
    def __init__(self, side: _Optional[_Union[Side, str]] = ..., swap: _Optional[_Union[Swap, _Mapping]] = ..., expiry: _Optional[str] = ..., exercise: _Optional[str] = ..., settlement: _Optional[str] = ..., exercise_dates: _Optional[_Iterable[str]] = ..., exercise_convention: _Optional[str] = ..., exercise_calendar: _Optional[str] = ..., notice_days: _Optional[int] = ...) -> None: ...

class FxOption(_message.Message):
    __slots__ = ("side", "option", "currency", "notional", "currency2", "notional2", "expiry", "delivery")
    SIDE_FIELD_NUMBER: _ClassVar[int]
    OPTION_FIELD_NUMBER: _ClassVar[int]
    CURRENCY_FIELD_NUMBER: _ClassVar[int]
    NOTIONAL_FIELD_NUMBER: _ClassVar[int]
    CURRENCY2_FIELD_NUMBER: _ClassVar[int]
    NOTIONAL2_FIELD_NUMBER: _ClassVar[int]
    EXPIRY_FIELD_NUMBER: _ClassVar[int]
    DELIVERY_FIELD_NUMBER: _ClassVar[int]
    side: Side
    option: str
    currency: str
    notional: float
    currency2: str
    notional2: float
    expiry: str
    delivery: str
    def __init__(self, side: _Optional[_Union[Side, str]] = ..., option: _Optional[str] = ..., currency: _Optional[str] = ..., notional: _Optional[float] = ..., currency2: _Optional[str] = ..., notional2: _Optional[float] = ..., expiry: _Optional[str] = ..., delivery: _Optional[str] = ...) -> None: ...

class Forward(_message.Message):
    __slots__ = ("side", "underlying", "currency", "quantity", "strike", "end", "calendar", "roll_convention")
    SIDE_FIELD_NUMBER: _ClassVar[int]
    UNDERLYING_FIELD_NUMBER: _ClassVar[int]
    CURRENCY_FIELD_NUMBER: _ClassVar[int]
    QUANTITY_FIELD_NUMBER: _ClassVar[int]
    STRIKE_FIELD_NUMBER: _ClassVar[int]
    END_FIELD_NUMBER: _ClassVar[int]
    CALENDAR_FIELD_NUMBER: _ClassVar[int]
    ROLL_CONVENTION_FIELD_NUMBER: _ClassVar[int]
    side: Side
    underlying: str
    currency: str
    quantity: float
    strike: float
    end: str
    calendar: str
    roll_convention: str
    def __init__(self, side: _Optional[_Union[Side, str]] = ..., underlying: _Optional[str] = ..., currency: _Optional[str] = ..., quantity: _Optional[float] = ..., strike: _Optional[float] = ..., end: _Optional[str] = ..., calendar: _Optional[str] = ..., roll_convention: _Optional[str] = ...) -> None: ...

class Option(_message.Message):
    __slots__ = ("side", "option", "underlying", "currency", "quantity", "strike", "expiry", "exercise", "exercise_dates")
    SIDE_FIELD_NUMBER: _ClassVar[int]
    OPTION_FIELD_NUMBER: _ClassVar[int]
    UNDERLYING_FIELD_NUMBER: _ClassVar[int]
    CURRENCY_FIELD_NUMBER: _ClassVar[int]
    QUANTITY_FIELD_NUMBER: _ClassVar[int]
    STRIKE_FIELD_NUMBER: _ClassVar[int]
    EXPIRY_FIELD_NUMBER: _ClassVar[int]
    EXERCISE_FIELD_NUMBER: _ClassVar[int]
    EXERCISE_DATES_FIELD_NUMBER: _ClassVar[int]
    side: Side
    option: str
    underlying: str
    currency: str
    quantity: float
    strike: float
    expiry: str
    exercise: str
    exercise_dates: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, side: _Optional[_Union[Side, str]] = ..., option: _Optional[str] = ..., underlying: _Optional[str] = ..., currency: _Optional[str] = ..., quantity: _Optional[float] = ..., strike: _Optional[float] = ..., expiry: _Optional[str] = ..., exercise: _Optional[str] = ..., exercise_dates: _Optional[_Iterable[str]] = ...) -> None: ...

class CommoditySwap(_message.Message):
    __slots__ = ("side", "underlying", "currency", "quantity", "strike", "start", "end", "fixed_frequency", "averaging", "calendar", "roll_convention", "payment_lag")
    SIDE_FIELD_NUMBER: _ClassVar[int]
    UNDERLYING_FIELD_NUMBER: _ClassVar[int]
    CURRENCY_FIELD_NUMBER: _ClassVar[int]
    QUANTITY_FIELD_NUMBER: _ClassVar[int]
    STRIKE_FIELD_NUMBER: _ClassVar[int]
    START_FIELD_NUMBER: _ClassVar[int]
    END_FIELD_NUMBER: _ClassVar[int]
    FIXED_FREQUENCY_FIELD_NUMBER: _ClassVar[int]
    AVERAGING_FIELD_NUMBER: _ClassVar[int]
    CALENDAR_FIELD_NUMBER: _ClassVar[int]
    ROLL_CONVENTION_FIELD_NUMBER: _ClassVar[int]
    PAYMENT_LAG_FIELD_NUMBER: _ClassVar[int]
    side: Side
    underlying: str
    currency: str
    quantity: float
    strike: float
    start: str
    end: str
    fixed_frequency: str
    averaging: str
    calendar: str
    roll_convention: str
    payment_lag: int
    def __init__(self, side: _Optional[_Union[Side, str]] = ..., underlying: _Optional[str] = ..., currency: _Optional[str] = ..., quantity: _Optional[float] = ..., strike: _Optional[float] = ..., start: _Optional[str] = ..., end: _Optional[str] = ..., fixed_frequency: _Optional[str] = ..., averaging: _Optional[str] = ..., calendar: _Optional[str] = ..., roll_convention: _Optional[str] = ..., payment_lag: _Optional[int] = ...) -> None: ...
