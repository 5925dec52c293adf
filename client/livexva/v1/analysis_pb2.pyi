from livexva.v1 import limit_pb2 as _limit_pb2
from livexva.v1 import risk_pb2 as _risk_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class Explanation(_message.Message):
    __slots__ = ("from_revision", "to_revision", "base_currency", "total", "counterparties", "warnings")
    class CounterpartiesEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: CvaChange
        def __init__(self, key: _Optional[str] = ..., value: _Optional[_Union[CvaChange, _Mapping]] = ...) -> None: ...
    FROM_REVISION_FIELD_NUMBER: _ClassVar[int]
    TO_REVISION_FIELD_NUMBER: _ClassVar[int]
    BASE_CURRENCY_FIELD_NUMBER: _ClassVar[int]
    TOTAL_FIELD_NUMBER: _ClassVar[int]
    COUNTERPARTIES_FIELD_NUMBER: _ClassVar[int]
    WARNINGS_FIELD_NUMBER: _ClassVar[int]
    from_revision: int
    to_revision: int
    base_currency: str
    total: CvaChange
    counterparties: _containers.MessageMap[str, CvaChange]
    warnings: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, from_revision: _Optional[int] = ..., to_revision: _Optional[int] = ..., base_currency: _Optional[str] = ..., total: _Optional[_Union[CvaChange, _Mapping]] = ..., counterparties: _Optional[_Mapping[str, CvaChange]] = ..., warnings: _Optional[_Iterable[str]] = ...) -> None: ...

class CvaChange(_message.Message):
    __slots__ = ("before", "after", "causes", "unexplained")
    class CausesEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: float
        def __init__(self, key: _Optional[str] = ..., value: _Optional[float] = ...) -> None: ...
    BEFORE_FIELD_NUMBER: _ClassVar[int]
    AFTER_FIELD_NUMBER: _ClassVar[int]
    CAUSES_FIELD_NUMBER: _ClassVar[int]
    UNEXPLAINED_FIELD_NUMBER: _ClassVar[int]
    before: float
    after: float
    causes: _containers.ScalarMap[str, float]
    unexplained: float
    def __init__(self, before: _Optional[float] = ..., after: _Optional[float] = ..., causes: _Optional[_Mapping[str, float]] = ..., unexplained: _Optional[float] = ...) -> None: ...

class Scenarios(_message.Message):
    __slots__ = ("scenarios",)
    SCENARIOS_FIELD_NUMBER: _ClassVar[int]
    scenarios: _containers.RepeatedCompositeFieldContainer[Scenario]
    def __init__(self, scenarios: _Optional[_Iterable[_Union[Scenario, _Mapping]]] = ...) -> None: ...

class Scenario(_message.Message):
    __slots__ = ("name", "shocks", "downgrades", "defaults")
    class DowngradesEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: int
        def __init__(self, key: _Optional[str] = ..., value: _Optional[int] = ...) -> None: ...
    NAME_FIELD_NUMBER: _ClassVar[int]
    SHOCKS_FIELD_NUMBER: _ClassVar[int]
    DOWNGRADES_FIELD_NUMBER: _ClassVar[int]
    DEFAULTS_FIELD_NUMBER: _ClassVar[int]
    name: str
    shocks: _containers.RepeatedCompositeFieldContainer[Shock]
    downgrades: _containers.ScalarMap[str, int]
    defaults: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, name: _Optional[str] = ..., shocks: _Optional[_Iterable[_Union[Shock, _Mapping]]] = ..., downgrades: _Optional[_Mapping[str, int]] = ..., defaults: _Optional[_Iterable[str]] = ...) -> None: ...

class Shock(_message.Message):
    __slots__ = ("of", "name", "add", "scale")
    OF_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    ADD_FIELD_NUMBER: _ClassVar[int]
    SCALE_FIELD_NUMBER: _ClassVar[int]
    of: str
    name: str
    add: float
    scale: float
    def __init__(self, of: _Optional[str] = ..., name: _Optional[str] = ..., add: _Optional[float] = ..., scale: _Optional[float] = ...) -> None: ...

class Stress(_message.Message):
    __slots__ = ("revision", "base_currency", "base", "scenarios", "warnings", "failures")
    class FailuresEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: str
        def __init__(self, key: _Optional[str] = ..., value: _Optional[str] = ...) -> None: ...
    REVISION_FIELD_NUMBER: _ClassVar[int]
    BASE_CURRENCY_FIELD_NUMBER: _ClassVar[int]
    BASE_FIELD_NUMBER: _ClassVar[int]
    SCENARIOS_FIELD_NUMBER: _ClassVar[int]
    WARNINGS_FIELD_NUMBER: _ClassVar[int]
    FAILURES_FIELD_NUMBER: _ClassVar[int]
    revision: int
    base_currency: str
    base: Stressed
    scenarios: _containers.RepeatedCompositeFieldContainer[Stressed]
    warnings: _containers.RepeatedScalarFieldContainer[str]
    failures: _containers.ScalarMap[str, str]
    def __init__(self, revision: _Optional[int] = ..., base_currency: _Optional[str] = ..., base: _Optional[_Union[Stressed, _Mapping]] = ..., scenarios: _Optional[_Iterable[_Union[Stressed, _Mapping]]] = ..., warnings: _Optional[_Iterable[str]] = ..., failures: _Optional[_Mapping[str, str]] = ...) -> None: ...

class Stressed(_message.Message):
    __slots__ = ("name", "total", "capital", "counterparties", "limits", "default_loss", "hedge_gain")
    class CounterpartiesEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: _risk_pb2.CounterpartyRisk
        def __init__(self, key: _Optional[str] = ..., value: _Optional[_Union[_risk_pb2.CounterpartyRisk, _Mapping]] = ...) -> None: ...
    class LimitsEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: _limit_pb2.LimitStatus
        def __init__(self, key: _Optional[str] = ..., value: _Optional[_Union[_limit_pb2.LimitStatus, _Mapping]] = ...) -> None: ...
    NAME_FIELD_NUMBER: _ClassVar[int]
    TOTAL_FIELD_NUMBER: _ClassVar[int]
    CAPITAL_FIELD_NUMBER: _ClassVar[int]
    COUNTERPARTIES_FIELD_NUMBER: _ClassVar[int]
    LIMITS_FIELD_NUMBER: _ClassVar[int]
    DEFAULT_LOSS_FIELD_NUMBER: _ClassVar[int]
    HEDGE_GAIN_FIELD_NUMBER: _ClassVar[int]
    name: str
    total: _risk_pb2.TotalRisk
    capital: _risk_pb2.Capital
    counterparties: _containers.MessageMap[str, _risk_pb2.CounterpartyRisk]
    limits: _containers.MessageMap[str, _limit_pb2.LimitStatus]
    default_loss: float
    hedge_gain: float
    def __init__(self, name: _Optional[str] = ..., total: _Optional[_Union[_risk_pb2.TotalRisk, _Mapping]] = ..., capital: _Optional[_Union[_risk_pb2.Capital, _Mapping]] = ..., counterparties: _Optional[_Mapping[str, _risk_pb2.CounterpartyRisk]] = ..., limits: _Optional[_Mapping[str, _limit_pb2.LimitStatus]] = ..., default_loss: _Optional[float] = ..., hedge_gain: _Optional[float] = ...) -> None: ...
