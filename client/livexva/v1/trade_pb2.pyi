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
    __slots__ = ("trade_id", "netting_set", "swap", "fra", "fx_forward", "fx_swap")
    TRADE_ID_FIELD_NUMBER: _ClassVar[int]
    NETTING_SET_FIELD_NUMBER: _ClassVar[int]
    SWAP_FIELD_NUMBER: _ClassVar[int]
    FRA_FIELD_NUMBER: _ClassVar[int]
    FX_FORWARD_FIELD_NUMBER: _ClassVar[int]
    FX_SWAP_FIELD_NUMBER: _ClassVar[int]
    trade_id: str
    netting_set: str
    swap: Swap
    fra: Fra
    fx_forward: FxForward
    fx_swap: FxSwap
    def __init__(self, trade_id: _Optional[str] = ..., netting_set: _Optional[str] = ..., swap: _Optional[_Union[Swap, _Mapping]] = ..., fra: _Optional[_Union[Fra, _Mapping]] = ..., fx_forward: _Optional[_Union[FxForward, _Mapping]] = ..., fx_swap: _Optional[_Union[FxSwap, _Mapping]] = ...) -> None: ...

class Swap(_message.Message):
    __slots__ = ("legs",)
    LEGS_FIELD_NUMBER: _ClassVar[int]
    legs: _containers.RepeatedCompositeFieldContainer[Leg]
    def __init__(self, legs: _Optional[_Iterable[_Union[Leg, _Mapping]]] = ...) -> None: ...

class Leg(_message.Message):
    __slots__ = ("side", "currency", "notional", "start", "end", "fixed", "floating", "notional_steps", "exchange_notional", "frequency", "day_count", "calendar", "roll_convention", "payment_lag", "stub", "end_of_month")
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
    def __init__(self, side: _Optional[_Union[Side, str]] = ..., currency: _Optional[str] = ..., notional: _Optional[float] = ..., start: _Optional[str] = ..., end: _Optional[str] = ..., fixed: _Optional[_Union[FixedRate, _Mapping]] = ..., floating: _Optional[_Union[FloatingRate, _Mapping]] = ..., notional_steps: _Optional[_Iterable[_Union[Step, _Mapping]]] = ..., exchange_notional: _Optional[bool] = ..., frequency: _Optional[str] = ..., day_count: _Optional[str] = ..., calendar: _Optional[str] = ..., roll_convention: _Optional[str] = ..., payment_lag: _Optional[int] = ..., stub: _Optional[str] = ..., end_of_month: _Optional[bool] = ...) -> None: ...

class FixedRate(_message.Message):
    __slots__ = ("rate", "rate_steps")
    RATE_FIELD_NUMBER: _ClassVar[int]
    RATE_STEPS_FIELD_NUMBER: _ClassVar[int]
    rate: float
    rate_steps: _containers.RepeatedCompositeFieldContainer[Step]
    def __init__(self, rate: _Optional[float] = ..., rate_steps: _Optional[_Iterable[_Union[Step, _Mapping]]] = ...) -> None: ...

class FloatingRate(_message.Message):
    __slots__ = ("index", "spread", "spread_steps")
    INDEX_FIELD_NUMBER: _ClassVar[int]
    SPREAD_FIELD_NUMBER: _ClassVar[int]
    SPREAD_STEPS_FIELD_NUMBER: _ClassVar[int]
    index: str
    spread: float
    spread_steps: _containers.RepeatedCompositeFieldContainer[Step]
    def __init__(self, index: _Optional[str] = ..., spread: _Optional[float] = ..., spread_steps: _Optional[_Iterable[_Union[Step, _Mapping]]] = ...) -> None: ...

class Step(_message.Message):
    __slots__ = ("date", "value")
    DATE_FIELD_NUMBER: _ClassVar[int]
    VALUE_FIELD_NUMBER: _ClassVar[int]
    date: str
    value: float
    def __init__(self, date: _Optional[str] = ..., value: _Optional[float] = ...) -> None: ...

class Fra(_message.Message):
    __slots__ = ("side", "currency", "notional", "start", "end", "rate", "index", "calendar", "roll_convention")
    SIDE_FIELD_NUMBER: _ClassVar[int]
    CURRENCY_FIELD_NUMBER: _ClassVar[int]
    NOTIONAL_FIELD_NUMBER: _ClassVar[int]
    START_FIELD_NUMBER: _ClassVar[int]
    END_FIELD_NUMBER: _ClassVar[int]
    RATE_FIELD_NUMBER: _ClassVar[int]
    INDEX_FIELD_NUMBER: _ClassVar[int]
    CALENDAR_FIELD_NUMBER: _ClassVar[int]
    ROLL_CONVENTION_FIELD_NUMBER: _ClassVar[int]
    side: Side
    currency: str
    notional: float
    start: str
    end: str
    rate: float
    index: str
    calendar: str
    roll_convention: str
    def __init__(self, side: _Optional[_Union[Side, str]] = ..., currency: _Optional[str] = ..., notional: _Optional[float] = ..., start: _Optional[str] = ..., end: _Optional[str] = ..., rate: _Optional[float] = ..., index: _Optional[str] = ..., calendar: _Optional[str] = ..., roll_convention: _Optional[str] = ...) -> None: ...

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
