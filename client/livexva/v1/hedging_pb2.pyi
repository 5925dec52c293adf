from livexva.v1 import book_pb2 as _book_pb2
from livexva.v1 import risk_pb2 as _risk_pb2
from livexva.v1 import trade_pb2 as _trade_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class Sensitivities(_message.Message):
    __slots__ = ("as_of", "base_currency", "revision", "total", "counterparties", "warnings")
    class CounterpartiesEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: SensitivityList
        def __init__(self, key: _Optional[str] = ..., value: _Optional[_Union[SensitivityList, _Mapping]] = ...) -> None: ...
    AS_OF_FIELD_NUMBER: _ClassVar[int]
    BASE_CURRENCY_FIELD_NUMBER: _ClassVar[int]
    REVISION_FIELD_NUMBER: _ClassVar[int]
    TOTAL_FIELD_NUMBER: _ClassVar[int]
    COUNTERPARTIES_FIELD_NUMBER: _ClassVar[int]
    WARNINGS_FIELD_NUMBER: _ClassVar[int]
    as_of: str
    base_currency: str
    revision: int
    total: _containers.RepeatedCompositeFieldContainer[Sensitivity]
    counterparties: _containers.MessageMap[str, SensitivityList]
    warnings: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, as_of: _Optional[str] = ..., base_currency: _Optional[str] = ..., revision: _Optional[int] = ..., total: _Optional[_Iterable[_Union[Sensitivity, _Mapping]]] = ..., counterparties: _Optional[_Mapping[str, SensitivityList]] = ..., warnings: _Optional[_Iterable[str]] = ...) -> None: ...

class SensitivityList(_message.Message):
    __slots__ = ("rows",)
    ROWS_FIELD_NUMBER: _ClassVar[int]
    rows: _containers.RepeatedCompositeFieldContainer[Sensitivity]
    def __init__(self, rows: _Optional[_Iterable[_Union[Sensitivity, _Mapping]]] = ...) -> None: ...

class Sensitivity(_message.Message):
    __slots__ = ("kind", "name", "point", "shift", "cva", "dva", "cva_cross_gamma", "dva_cross_gamma")
    KIND_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    POINT_FIELD_NUMBER: _ClassVar[int]
    SHIFT_FIELD_NUMBER: _ClassVar[int]
    CVA_FIELD_NUMBER: _ClassVar[int]
    DVA_FIELD_NUMBER: _ClassVar[int]
    CVA_CROSS_GAMMA_FIELD_NUMBER: _ClassVar[int]
    DVA_CROSS_GAMMA_FIELD_NUMBER: _ClassVar[int]
    kind: str
    name: str
    point: str
    shift: float
    cva: float
    dva: float
    cva_cross_gamma: float
    dva_cross_gamma: float
    def __init__(self, kind: _Optional[str] = ..., name: _Optional[str] = ..., point: _Optional[str] = ..., shift: _Optional[float] = ..., cva: _Optional[float] = ..., dva: _Optional[float] = ..., cva_cross_gamma: _Optional[float] = ..., dva_cross_gamma: _Optional[float] = ...) -> None: ...

class HedgePlan(_message.Message):
    __slots__ = ("hedges", "trades", "capital_before", "capital_after", "sensitivities", "revision", "base_currency", "warnings")
    HEDGES_FIELD_NUMBER: _ClassVar[int]
    TRADES_FIELD_NUMBER: _ClassVar[int]
    CAPITAL_BEFORE_FIELD_NUMBER: _ClassVar[int]
    CAPITAL_AFTER_FIELD_NUMBER: _ClassVar[int]
    SENSITIVITIES_FIELD_NUMBER: _ClassVar[int]
    REVISION_FIELD_NUMBER: _ClassVar[int]
    BASE_CURRENCY_FIELD_NUMBER: _ClassVar[int]
    WARNINGS_FIELD_NUMBER: _ClassVar[int]
    hedges: _containers.RepeatedCompositeFieldContainer[_book_pb2.Hedge]
    trades: _containers.RepeatedCompositeFieldContainer[_trade_pb2.Trade]
    capital_before: _risk_pb2.Capital
    capital_after: _risk_pb2.Capital
    sensitivities: _containers.RepeatedCompositeFieldContainer[_risk_pb2.SaCvaSensitivity]
    revision: int
    base_currency: str
    warnings: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, hedges: _Optional[_Iterable[_Union[_book_pb2.Hedge, _Mapping]]] = ..., trades: _Optional[_Iterable[_Union[_trade_pb2.Trade, _Mapping]]] = ..., capital_before: _Optional[_Union[_risk_pb2.Capital, _Mapping]] = ..., capital_after: _Optional[_Union[_risk_pb2.Capital, _Mapping]] = ..., sensitivities: _Optional[_Iterable[_Union[_risk_pb2.SaCvaSensitivity, _Mapping]]] = ..., revision: _Optional[int] = ..., base_currency: _Optional[str] = ..., warnings: _Optional[_Iterable[str]] = ...) -> None: ...
